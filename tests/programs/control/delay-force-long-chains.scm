;; Long delay-force chains are forced iteratively and their result is remembered.
(import (scheme base) (scheme lazy) (examples))

(define steps 0)
(define (countdown n)
  (delay-force (begin (set! steps (+ steps 1))
                      (if (= n 0) (make-promise 'landed) (countdown (- n 1))))))

(for-cases (n 0 1 65536 100001 1000000)
  (set! steps 0)
  (let* ((p (countdown n)) (first (force p)) (second (force p)))
    (show n first second steps)))

(define (naturals n) (delay (cons n (naturals (+ n 1)))))
(define (keep ok? s)
  (delay-force
   (let ((cell (force s)))
     (if (ok? (car cell))
         (delay (cons (car cell) (keep ok? (cdr cell))))
         (keep ok? (cdr cell))))))
(define (skip s n)
  (delay-force (if (= n 0) s (skip (cdr (force s)) (- n 1)))))

(show (car (force (skip (naturals 0) 300000))))
(show (car (force (skip (keep (lambda (n) (= 0 (remainder n 150000))) (naturals 1)) 2))))
