;; A top-level foreign procedure is a known one, and C gets its floats unboxed.
;; emit: closure --only settle
;; has: f64 = inline.foreign-call(
;; lacks: box-float(raw
;; needs: floats

(import (scheme base) (scheme read) (scheme write) (brolga ffi))

(define fdim (foreign-procedure "fdim" (double double) double))

(define (settle count)
  (do ((i 0 (+ i 1)) (x 0.0 (fdim 10.0 (* x 0.5)))) ((= i count) (< x 7.0))))

(for-each (lambda (measure) (write (measure (read)))) (list settle settle))
