;;; Boxes: SRFI 111, under its name in R7RS-large.

(define-library (scheme box)
  (re-export (srfi 111)))
