;;; Lazy sequences: SRFI 127, under its name in R7RS-large.

(define-library (scheme lseq)
  (re-export (srfi 127)))
