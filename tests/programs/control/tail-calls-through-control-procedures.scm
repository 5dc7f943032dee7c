;; apply, call/cc and call-with-values call their procedure argument as a tail call.
(import (scheme base) (examples))

(define rounds 2000000)

(define (by-apply n) (if (= n 0) 'apply (apply by-apply (list (- n 1)))))
(show (by-apply rounds))

(define (by-consumer n acc)
  (if (= n 0)
      acc
      (call-with-values (lambda () (values (- n 1) (+ acc 2))) by-consumer)))
(show (by-consumer rounds 0))

(define (by-receiver n)
  (if (= n 0) 'call/cc (call/cc (lambda (unused) (by-receiver (- n 1))))))
(show (by-receiver (quotient rounds 4)))

;; The control procedure arrives as an ordinary value.
(define (indirect op n)
  (if (= n 0) 'indirect (op indirect op (list (- n 1)))))
(show (indirect apply rounds))

;; The number of arguments grows and shrinks on each trip.
(define (narrow n) (if (= n 0) 'narrow (apply wide n '(1 2 3 4 5 6 7 8 9))))
(define (wide n a b c d e f g h i) (narrow (- n a)))
(show (narrow (quotient rounds 2)))
