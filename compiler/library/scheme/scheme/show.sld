;;; Formatting with combinators: SRFI 159, under its name in R7RS-large.

(define-library (scheme show)
  (re-export (srfi 159)))
