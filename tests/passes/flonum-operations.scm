;; Flonum operations work unboxed round a loop, even one that starts from an unknown value.
;; needs: version
;; emit: closure --only f
;; has: f64.fllog(
;; has: : f64):
(import (scheme base) (scheme read) (scheme write) (rnrs arithmetic flonums))
(define (f start)
  (do ((x start (fl+ x (fllog x)))) ((fl>? x 1e6) x)))
(write (apply f (read)))
