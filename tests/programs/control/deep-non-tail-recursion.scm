;; Non-tail recursion a few hundred thousand calls deep works, with escapes and re-entry from the
;; bottom.
(import (scheme base) (examples))

(define depth 300000)
(define (build i n) (if (= i n) '() (cons i (build (+ i 1) n))))
(define (fold-back f seed l) (if (null? l) seed (f (car l) (fold-back f seed (cdr l)))))
(define items (build 0 depth))

(show (length items))
(show (fold-back + 0 items))
(show (length (fold-back (lambda (x acc) (if (odd? x) (cons x acc) acc)) '() items)))
(show (list-ref (map + items (append (cdr items) '(0))) (- depth 2)))

(define (descend n bottom) (if (= n 0) (bottom) (+ 1 (descend (- n 1) bottom))))
(show (call/cc (lambda (k) (descend depth (lambda () (k 'escaped))))))
(show (guard (e (#t e)) (descend depth (lambda () (raise 'raised)))))
(show (let ((back #f) (seen '()))
        (let ((r (descend depth (lambda () (call/cc (lambda (k) (set! back k) 0))))))
          (set! seen (cons r seen))
          (if (< (length seen) 3) (back (length seen)) (reverse seen)))))

;; Recursion that passes through library procedures on the way down.
(define (via-map n) (if (= n 0) 0 (+ 1 (car (map via-map (list (- n 1)))))))
(show (via-map 50000))
