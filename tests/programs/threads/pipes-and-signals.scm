;; Threads that wait for pipes and processes, and signals that a program sends itself.
;; Stress interval: 1000
(import (scheme base) (scheme read) (scheme write) (srfi 18) (only (srfi 170) pid) (brolga process)
        (only (chezscheme) sleep make-time) (report))

;; Calls a procedure on the ports to and from `cat`, which stops reading while its output is full.
(define (through-cat receiver)
  (let ((cat (start-process '("cat") 'stdin 'pipe 'stdout 'pipe)))
    (receiver (process-stdin cat) (process-stdout cat))
    (close-port (process-stdin cat))
    (process-wait cat)))

(through-cat
 (lambda (to from)
   (spawn (lambda () (write (make-list 100000 'word) to) (close-port to)))
   (show "a datum larger than both pipes" (length (read from)) (read from))))

(through-cat
 (lambda (to from)
   (define (write-lines char)
     (do ((n 0 (+ n 1))) ((= n 20))
       (write-string (string-append (make-string 20000 char) "\n") to)))
   (define (whole? line) (equal? line (make-string 20000 (string-ref line 0))))
   (let ((writers (list (spawn (lambda () (write-lines #\a)))
                        (spawn (lambda () (write-lines #\b))))))
     (spawn (lambda () (for-each thread-join! writers) (close-port to)))
     (show "whole lines from two writers"
           (do ((line (read-line from) (read-line from))
                (count 0 (if (whole? line) (+ count 1) count)))
               ((eof-object? line) count))))))

(through-cat
 (lambda (to from)
   (let ((doomed (spawn (lambda () (read-line from))))
         (patient (spawn (lambda () (read-line from)))))
     (write-string "no input " to)
     (flush-output-port to)
     (thread-sleep! 0.02)
     (thread-terminate! doomed)
     (write-string "is lost\n" to)
     (flush-output-port to)
     (show "when a reader is terminated" (thread-join! patient)))
   (let ((reader (spawn (lambda () (guard (e ((error-object? e) 'error)) (read-char from))))))
     (thread-yield!)
     (close-port from)
     (show "when its port is closed" (thread-join! reader)))))

(let ((napper (spawn (lambda () (sleep (make-time 'time-duration 0 1000))))))
  (thread-yield!)
  (show "Chez Scheme's sleep holds up one thread" (thread-join! napper 0.01 'asleep)))

;;; Signals

(define (send-self name)
  (run-process (list "sh" "-c" (string-append "kill -s " name " " (number->string (pid))))))

(define received #f)
(set-signal-handler! 'SIGUSR1 (lambda (signal) (set! received (list signal (current-thread)))))
(spawn (lambda () (send-self "USR1")))
(do () (received))
(show "a handler ran" (car received) (thread-name (cadr received)))

(set-signal-handler! 'SIGHUP raise)
(let ((mutex (make-mutex)))
  (mutex-lock! mutex #f #f)
  (spawn (lambda () (send-self "HUP")))
  (show "a handler raises out of a wait" (guard (reason (#t reason)) (mutex-lock! mutex)))
  (mutex-unlock! mutex)
  (show "which has left no waiter behind" (mutex-state mutex)))

(set-signal-handler! 'SIGHUP 'ignore)
(send-self "HUP")
(show "the handlers"
      (signal-handler 'SIGHUP) (signal-handler 'SIGTERM) (procedure? (signal-handler 10)))
(for-each (lambda (signal) (show "refused" (failure (set-signal-handler! signal 'ignore))))
          '(SIGKILL SIGSEGV SIGVTALRM 0 SIGNONE))
(show "refused" (failure (set-signal-handler! 'SIGINT #f)))
