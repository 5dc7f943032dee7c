;; 0.0 and -0.0 are never merged, whether they are constants, arguments or loop values.
(import (scheme base) (examples))

(define (sign z)
  (cond ((eqv? z 0.0) 'plus) ((eqv? z -0.0) 'minus) (else 'nonzero)))
(define (side z) (if (> (/ 1.0 z) 0) 'plus 'minus))
(define (both a b) (list (side a) (side b)))

(show (eqv? 0.0 -0.0) (equal? '(0.0) '(-0.0)) (= 0.0 -0.0))
(show (both 0.0 -0.0))
(show (both -0.0 0.0))
(show (vector-map sign #(0.0 -0.0 0.0 -0.0)))
(show (map sign (list (- 0.0) (- -0.0) (+ -0.0 0.0) (+ -0.0 -0.0) (* -1.0 0.0) (abs -0.0))))

;; The same operations on a value known only at run time.
(define (variants z) (map sign (list (- z) (+ z 0.0) (- z 0.0) (- 0.0 z) (* z 1.0))))
(show (variants (string->number "0.0")))
(show (variants (string->number "-0.0")))

;; Knowing that z is numerically zero does not settle its sign.
(define (after-test z) (if (= z 0.0) (side z) 'nonzero))
(show (map after-test '(0.0 -0.0 1.0)))
(show (do ((i 0 (+ i 1)) (z 0.0 (- z)) (acc '() (cons (sign z) acc)))
          ((= i 4) (reverse acc))))
