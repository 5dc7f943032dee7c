;;; `(brolga parallel)` when a worker raises, leaves or dies, and among threads.
;;; Stress interval: 200
(import (scheme base) (scheme file) (scheme read) (scheme write) (scheme process-context)
        (brolga parallel) (only (brolga process) run-process) (only (brolga weak) collect)
        (only (srfi 1) iota delete-duplicates) (only (srfi 170) pid posix-error-name open-directory)
        (only (srfi 18) make-thread thread-start! thread-join! thread-sleep! thread-yield!)
        (prefix (rnrs) r6:) (examples))

(parallel-workers 3)

(define (in-worker thunk) (car (parallel-map (lambda (ignored) (thunk)) '(0))))
(define (raised-by thunk) (guard (raised (#t raised)) (in-worker thunk)))
(define (for-ever) (for-ever))
(define (touch path) (close-port (open-output-file path)))
(define (await path) (unless (file-exists? path) (thread-sleep! 0.005) (await path)))
(define (signal-self name) (run-process (list "sh" "-c" (string-append "kill -" name " $PPID"))))

(r6:define-condition-type &mine r6:&error make-mine mine? (detail mine-detail))
(define old-object (list 'old))

;;; Raising

(examples
 (parallel-map (lambda (n) (if (= n 2) (error "not this one:" n (list "a" 1.5)) n)) '(1 2 3))
 (parallel-vector-map car '#((1) 2))
 (map raised-by (list (lambda () (raise 42)) (lambda () (raise (list 'a "b")))))
 (eq? (raised-by (lambda () (raise old-object))) old-object)
 (let ((problem (raised-by (lambda () (open-input-file "missing")))))
   (list (file-error? problem) (posix-error-name problem) (r6:i/o-error-filename problem)))
 (let ((problem (raised-by (lambda ()
                             (raise (r6:condition (make-mine 7) (r6:make-who-condition 'me)))))))
   (list (mine? problem) (mine-detail problem) (r6:condition-who problem)))
 (in-worker (lambda () (guard (problem (#t (list 'caught problem))) (parallel-map raise '(1 2)))))
 (raised-by (lambda ()
              (dynamic-wind list (lambda () (raise 'it)) (lambda () (display " (unwound)"))))))

;; As with `map`, the earliest item decides, though it fails last, and later ones need never end.
(examples
 (parallel-map (lambda (n)
                 (case n
                   ((0) (await "failed") (thread-sleep! 0.05) (error "the first"))
                   ((1) (touch "failed") (error "the second"))
                   (else (for-ever))))
               (iota 6)))

;;; What cannot be sent

(examples
 (in-worker (lambda () (list (open-input-string ""))))
 (in-worker (lambda () (call/cc values)))
 (in-worker (lambda () (open-directory ".")))
 (in-worker (lambda () (raise (open-input-string ""))))
 (in-worker (lambda () (error "with a port:" (open-input-string "") 1)))
 (read-error? (raised-by (lambda () (read (open-input-string "(")))))
 (let ((problem (raised-by (lambda () (r6:error 'me "text" 1 (open-input-string ""))))))
   (list (r6:error? problem) (r6:condition-who problem) (r6:condition-irritants problem))))

;;; Leaving and dying

(examples
 (call/cc (lambda (leave) (parallel-map leave '(1 2))))
 (dynamic-wind list (lambda () (in-worker exit)) (lambda () (display " (once)")))
 (in-worker (lambda () (emergency-exit 3)))
 (in-worker (lambda () (emergency-exit 0)))
 (parallel-map (lambda (n) (when (= n 1) (signal-self "KILL")) (for-ever)) '(0 1 2))
 (parallel-map - '(1 2)))

;;; A free worker takes the next item, so the first need not hold up those behind it.

(examples
 (let ((ids (parameterize ((parallel-workers 2))
              (parallel-map (lambda (n) (case n ((0) (await "last")) ((19) (touch "last"))) (pid))
                            (iota 20)))))
   (list (length (delete-duplicates ids)) (length (delete-duplicates (cdr ids))))))

;;; Threads

(define (beside thunk) (thread-start! (make-thread thunk)))

(define ticks 0)
(beside (lambda () (let loop () (set! ticks (+ ticks 1)) (thread-sleep! 0.001) (loop))))

(define holder (vector #f))

(examples
 ;; The caller's other threads run on in the caller, and not in a worker.
 (begin (beside (lambda () (thread-sleep! 0.02) (touch "ran")))
        (in-worker (lambda () (await "ran") 'done)))
 (in-worker (lambda () (let ((before ticks)) (thread-sleep! 0.02) (- ticks before))))
 (in-worker (lambda () (thread-join! (beside (lambda () (thread-sleep! 0.001) 'own-thread)))))
 (map thread-join!
      (map (lambda (n) (beside (lambda () (parallel-map (lambda (m) (* n m)) '(1 2))))) '(1 10)))
 ;; The result dies in the caller before the worker reports it.
 (begin (vector-set! holder 0 (iota 5))
        (beside (lambda ()
                  (await "forked")
                  (vector-set! holder 0 #f)
                  (collect)
                  (make-list 1000 'junk)
                  (touch "freed")))
        (in-worker (lambda () (touch "forked") (await "freed") (vector-ref holder 0)))))
