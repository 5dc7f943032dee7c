;;; Regular expressions: SRFI 115, under its name in R7RS-large.

(define-library (scheme regex)
  (re-export (srfi 115)))
