;;; Immutable lists: SRFI 116, under its name in R7RS-large.

(define-library (scheme ilist)
  (re-export (srfi 116)))
