;;; Character sets: SRFI 14, under its name in R7RS-large.

(define-library (scheme charset)
  (re-export (srfi 14)))
