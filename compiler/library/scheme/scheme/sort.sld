;;; Sorting: SRFI 132, under its name in R7RS-large.

(define-library (scheme sort)
  (re-export (srfi 132)))
