;;; Bitwise operations: SRFI 151, under its name in R7RS-large.

(define-library (scheme bitwise)
  (re-export (srfi 151)))
