;; A continuation passes on as many values as it is given, through dynamic-wind and on re-entry.
(import (scheme base) (examples))

(define-syntax gather
  (syntax-rules () ((_ e) (call-with-values (lambda () e) list))))

(show (gather (call/cc (lambda (k) (k)))))
(show (gather (call/cc (lambda (k) (k '(1 2))))))
(show (gather (call/cc (lambda (k) (+ 1 (k 'a 'b))))))
(show (gather (call/cc (lambda (k) (apply k 1 2 '(3 4 5 6 7 8 9 10 11 12))))))
(show (gather (call/cc (lambda (k) (call-with-values (lambda () (floor/ 17 5)) k)))))

;; The after thunk produces values of its own in the meantime.
(define (noise) (gather (values 'x 'y 'z 'w)))
(show (gather (call/cc (lambda (k) (dynamic-wind noise (lambda () (k 1 2 3)) noise)))))
(show (gather (dynamic-wind noise (lambda () (values 4 5)) noise)))
(show (gather (guard (e (#t (values e e))) (raise 6))))

(show (let ((back #f) (seen '()))
        (let-values (((first . rest) (call/cc (lambda (k) (set! back k) 0))))
          (set! seen (cons (cons first rest) seen))
          (if (< first 3)
              (apply back (+ first 1) first rest)
              (reverse seen)))))
