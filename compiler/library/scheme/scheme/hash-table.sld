;;; Hash tables: SRFI 125, under its name in R7RS-large.

(define-library (scheme hash-table)
  (re-export (srfi 125)))
