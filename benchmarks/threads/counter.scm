;;; Two threads add to a counter under a mutex, as many times as the input says. They start with one
;;; of them waiting for it.

(import (scheme base) (scheme read) (scheme write) (srfi 18))

(define mutex (make-mutex))
(define total 0)

(define (pass count)
  (do ((turns 0 (+ turns 1))) ((= turns count))
    (mutex-lock! mutex)
    (set! total (+ total 1))
    (mutex-unlock! mutex)))

(let ((each (quotient (read) 2)))
  (mutex-lock! mutex)
  (let ((other (thread-start! (make-thread (lambda () (pass each))))))
    (thread-yield!)
    (mutex-unlock! mutex)
    (pass each)
    (thread-join! other))
  (display total)
  (newline))
