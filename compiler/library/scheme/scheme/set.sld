;;; Sets and bags: SRFI 113, under its name in R7RS-large.

(define-library (scheme set)
  (re-export (srfi 113)))
