;;; Two threads hand a mutex back and forth, as many times as the input says. Each yields while it
;;; holds the mutex, so that the other comes to wait for it, and again once it has let go.

(import (scheme base) (scheme read) (scheme write) (srfi 18))

(define mutex (make-mutex))
(define holder #f)
(define hand-overs 0)

(define (pass name count)
  (do () ((>= hand-overs count))
    (mutex-lock! mutex)
    (unless (or (eq? holder name) (= hand-overs count))
      (set! holder name)
      (set! hand-overs (+ hand-overs 1)))
    (thread-yield!)
    (mutex-unlock! mutex)
    (thread-yield!)))

(let* ((count (read))
       (other (thread-start! (make-thread (lambda () (pass 'other count))))))
  (pass 'first count)
  (thread-join! other)
  (display hand-overs)
  (newline))
