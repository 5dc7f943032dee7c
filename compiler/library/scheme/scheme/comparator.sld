;;; Comparators: SRFI 128, under its name in R7RS-large.

(define-library (scheme comparator)
  (re-export (srfi 128)))
