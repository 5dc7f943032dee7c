;;; Fixnums: SRFI 143, under its name in R7RS-large.

(define-library (scheme fixnum)
  (re-export (srfi 143)))
