;;; Ephemerons: SRFI 124, under its name in R7RS-large.

(define-library (scheme ephemeron)
  (re-export (srfi 124)))
