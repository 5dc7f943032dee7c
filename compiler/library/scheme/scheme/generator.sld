;;; Generators and accumulators: SRFI 158, under its name in R7RS-large.

(define-library (scheme generator)
  (re-export (srfi 158)))
