;; Negating or dividing -2^k by -1 gives 2^k for every likely fixnum width.
(import (scheme base) (examples))

(define (first-value thunk) (call-with-values thunk (lambda (a b) a)))
(define (negations n)
  (list (- n) (abs n) (* n -1) (- 0 n) (/ n -1) (gcd n 0)
        (quotient n -1) (floor-quotient n -1) (truncate-quotient n -1)
        (first-value (lambda () (floor/ n -1)))
        (first-value (lambda () (truncate/ n -1)))))
(define (all-eqv? x l) (or (null? l) (and (eqv? x (car l)) (all-eqv? x (cdr l)))))

(for-cases (k 29 30 31 32 47 60 61 62 63 64)
  (let* ((p (expt 2 k)) (n (- (- 1 p) 1)))
    (show k (quotient n -1) (all-eqv? p (negations n))
          (remainder n -1) (modulo n -1)
          (eqv? n (- p)) (eqv? n (+ (- n 1) 1)) (quotient n p))))

;; The same with constant operands.
(show (quotient -1152921504606846976 -1) (abs -2305843009213693952))
(show (- -4611686018427387904) (* -9223372036854775808 -1))
