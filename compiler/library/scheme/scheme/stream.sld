;;; Streams: SRFI 41, under its name in R7RS-large.

(define-library (scheme stream)
  (re-export (srfi 41)))
