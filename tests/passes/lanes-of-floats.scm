;; Two floats are scaled and added at a time.
;; needs: vectorise
;; emit: closure --only f
;; has: f64x2.*
;; has: f64x2.overtakes?
(import (scheme base) (scheme read) (srfi 4))
(define (f scale x y count)
  (do ((i 0 (+ i 1))) ((= i count))
    (f64vector-set! y i (+ (f64vector-ref y i) (* scale (f64vector-ref x i))))))
(apply f (read))
