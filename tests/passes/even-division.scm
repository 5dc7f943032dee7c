;; A division that is likely to leave no remainder gives a fixnum.
;; needs: version
;; emit: closure --only f
;; has: fixnum./
(define (f count)
  (do ((i 0 (+ i 1)) (sum 0 (+ sum (/ (* i (+ i 1)) 2)))) ((= i count) sum)))
(write (apply f (read)))
