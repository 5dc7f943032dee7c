;; Floats go round a loop unboxed.
;; needs: floats
;; emit: closure --only f
;; has: f64.*
;; has: : f64):
(define (f) (do ((x 1.0 (* x 1.5))) ((< 1e6 x) x)))
(write (apply f (read)))
