;;; Persistent ordered maps: SRFI 146, under its name in R7RS-large.

(define-library (scheme mapping)
  (re-export (srfi 146)))
