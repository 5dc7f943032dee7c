;; Threads that have ended, and waits that were cut short, leave nothing behind.
;; Peak memory: 48 MB. Stress interval: 100000
(import (scheme base) (scheme write) (srfi 18))

(define (spawn thunk) (thread-start! (make-thread thunk)))

;; Each starts the next, and none may keep its parent alive.
(define finished (make-mutex))
(define (relay count)
  (let ((load (make-vector 100 count)))
    (if (= count 0)
        (mutex-unlock! finished)
        (spawn (lambda () (relay (- (vector-ref load 0) 1)))))
    (vector-length load)))

(mutex-lock! finished #f #f)
(relay 100000)
(mutex-lock! finished)
(display "the relay has finished\n")

(do ((n 0 (+ n 1))) ((= n 100000))
  (thread-join! (spawn (lambda () (make-vector 100 n))) 1000))
(display "no timer outlived its wait\n")
