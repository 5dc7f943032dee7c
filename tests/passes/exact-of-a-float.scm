;; A float that is rounded to an integer is never boxed.
;; needs: floats
;; emit: closure --only f
;; has: float->exact
;; lacks: box-float
(define (f n) (exact (floor (* 0.37 (string-length n)))))
(write (apply f (read)))
