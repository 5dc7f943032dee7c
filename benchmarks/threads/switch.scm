;;; Two threads yield to each other, until there have been as many switches as the input says.

(import (scheme base) (scheme read) (scheme write) (srfi 18))

(define (take-turns count)
  (do ((turns 0 (+ turns 1))) ((= turns count) turns)
    (thread-yield!)))

(let* ((each (quotient (read) 2))
       (other (thread-start! (make-thread (lambda () (take-turns each)))))
       (own (take-turns each)))
  (display (+ own (thread-join! other)))
  (newline))
