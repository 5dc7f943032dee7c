;;; Vectors: SRFI 133, under its name in R7RS-large.

(define-library (scheme vector)
  (re-export (srfi 133)))
