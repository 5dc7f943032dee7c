;;; Immutable texts: SRFI 135, under its name in R7RS-large.

(define-library (scheme text)
  (re-export (srfi 135)))
