;;; Immutable deques: SRFI 134, under its name in R7RS-large.

(define-library (scheme ideque)
  (re-export (srfi 134)))
