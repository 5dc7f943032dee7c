;;; Mutable queues: SRFI 117, under its name in R7RS-large.

(define-library (scheme list-queue)
  (re-export (srfi 117)))
