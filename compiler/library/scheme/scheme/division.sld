;;; Integer division: SRFI 141, under its name in R7RS-large.

(define-library (scheme division)
  (re-export (srfi 141)))
