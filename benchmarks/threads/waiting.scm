;;; Starts as many threads as the input says, which all wait for a condition variable at once.

(import (scheme base) (scheme read) (scheme write) (srfi 18))

(define mutex (make-mutex))
(define released (make-condition-variable))
(define count (read))
(define waiting 0)

(define (wait)
  (mutex-lock! mutex)
  (set! waiting (+ waiting 1))
  (mutex-unlock! mutex released)
  1)

(define threads
  (do ((n 0 (+ n 1)) (threads '() (cons (thread-start! (make-thread wait)) threads)))
      ((= n count) threads)))

(do () ((= waiting count)) (thread-yield!))
(mutex-lock! mutex)
(condition-variable-broadcast! released)
(mutex-unlock! mutex)

(do ((rest threads (cdr rest)) (total 0 (+ total (thread-join! (car rest)))))
    ((null? rest) (display total) (newline)))
