;;; Flonums: SRFI 144, under its name in R7RS-large.

(define-library (scheme flonum)
  (re-export (srfi 144)))
