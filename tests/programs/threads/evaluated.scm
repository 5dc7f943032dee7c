;; Threads that only evaluated code knows of. The executable has compiled no part of the scheduler.
(import (scheme base) (scheme eval) (scheme write))

(define threads (environment '(scheme base) '(srfi 18)))
(define (try form) (write (eval form threads)) (newline))

(try '(thread-join! (thread-start! (make-thread (lambda () (thread-name (current-thread))) 'one))))
(try '(let ((spinner (thread-start! (make-thread (lambda () (let loop () (loop)))))))
        (thread-sleep! 0.001)
        (thread-terminate! spinner)
        'terminated))

(define spawn (eval '(lambda (thunk) (thread-start! (make-thread thunk))) threads))
(define yield (eval 'thread-yield! threads))
(define (speak word) (lambda () (display word) (yield) (display word)))
(for-each (eval 'thread-join! threads) (list (spawn (speak "a")) (spawn (speak "b"))))
(newline)

(try '(guard (e (#t (error-object-message e)))
        (let ((mutex (make-mutex 'twice))) (mutex-lock! mutex) (mutex-lock! mutex))))
