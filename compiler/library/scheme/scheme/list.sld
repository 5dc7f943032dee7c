;;; Lists: SRFI 1, under its name in R7RS-large.

(define-library (scheme list)
  (re-export (srfi 1)))
