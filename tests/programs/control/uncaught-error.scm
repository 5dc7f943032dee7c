;; A guard that chooses no clause leaves the backtrace as it was at the raise.
(import (scheme base) (scheme write))

(define (check-account balance)
  (when (< balance 0)
    (error "overdrawn:" balance "dollars" '(current account)))
  balance)

(display "before")
(newline)
(display (guard (e ((string? e) e))
           (+ 1 (check-account -5))))
