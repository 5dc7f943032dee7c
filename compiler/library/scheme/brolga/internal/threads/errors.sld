;;; The errors that threads raise. Each is an error object, so that an uncaught one explains itself.

(define-library (brolga internal threads errors)
  (import (brolga internal primitives)
          (brolga internal arguments)
          (brolga internal conditions errors)
          (brolga internal threads records))
  (export join-timeout-exception? abandoned-mutex-exception? terminated-thread-exception?
          uncaught-exception? uncaught-exception-reason
          ;; For the scheduler.
          join-timeout-error abandoned-mutex-error terminated-thread-error uncaught-error
          deadlock-error)
  (begin
    (define-syntax define-error-type
      (syntax-rules ()
        ((_ variable name fields)
         (define variable (%make-record-type-descriptor 'name error-type #f #t #t 'fields)))))

    (define-error-type join-timeout-type join-timeout-exception #())
    (define-error-type abandoned-type abandoned-mutex-exception #())
    (define-error-type terminated-type terminated-thread-exception #())
    (define-error-type uncaught-type uncaught-exception #((immutable reason)))

    ;; Whether an object is what `thread-join!` raises when its time is up.
    (define (join-timeout-exception? object) (%record? object join-timeout-type))

    ;; Whether an object is what `mutex-lock!` raises if the mutex's last owner ended holding it.
    (define (abandoned-mutex-exception? object) (%record? object abandoned-type))

    ;; Whether an object is what `thread-join!` raises for a thread that was terminated.
    (define (terminated-thread-exception? object) (%record? object terminated-type))

    ;; Whether an object is what `thread-join!` raises for a thread that an exception ended.
    (define (uncaught-exception? object) (%record? object uncaught-type))

    ;; The object that the thread raised and did not catch.
    (define (uncaught-exception-reason exception)
      (check 'uncaught-exception-reason uncaught-exception? "an uncaught exception" exception)
      (%record-ref exception uncaught-type 5 'uncaught-exception-reason))

    (define (join-timeout-error thread)
      (let ((text (%string-append "thread-join!: " (label thread) " has not ended in time")))
        (%make-record join-timeout-type text '() #f #f #f)))

    (define (abandoned-mutex-error mutex)
      (let ((text (%string-append "mutex-lock!: the owner of " (label mutex) " ended holding it")))
        (%make-record abandoned-type text '() #f #f #f)))

    (define (terminated-thread-error thread)
      (let ((text (%string-append "thread-join!: " (label thread) " was terminated")))
        (%make-record terminated-type text '() #f #f #f)))

    (define (uncaught-error thread reason continuation)
      (let* ((account (if (compound? reason)
                          (describe-error reason)
                          (%string-append "uncaught exception: " (%shortened reason))))
             (text (%string-append "thread-join!: " (label thread) " failed"
                                   (place-of continuation) ": " account)))
        (%make-record uncaught-type text '() #f #f #f reason)))

    (define (label object)
      (define (named kind name otherwise)
        (if name (%string-append kind " " (%shortened name)) otherwise))
      (cond ((thread? object)
             (named "thread" (name-of-thread object)
                    (%string-append "thread " (%shortened (thread-number object)))))
            ((mutex? object) (named "mutex" (name-of-mutex object) "a mutex"))
            (else (named "condition variable" (name-of-condition object) "a condition variable"))))

    ;; Like " at main (program.scm:3:5)", or "" if none of the program's own code is waiting.
    (define (place-of continuation)
      (let ((lines (%backtrace continuation)))
        (let loop ((end 0))
          (cond ((%= end (string-length lines)) "")
                ((eq? (string-ref lines end) #\newline) (substring lines 1 end))
                (else (loop (%+ end 1)))))))

    (define most-threads-shown 20)

    ;; Each plight is a list of a thread, what it waits for, and its continuation.
    (define (deadlock-error plights)
      (let loop ((rest plights) (shown 0) (text "deadlock: every thread is waiting"))
        (cond ((null? rest) (make-error-object text '() #f #f))
              ((%= shown most-threads-shown)
               (loop '() 0 (%string-append text "\n  and " (%shortened (length rest)) " more")))
              (else (loop (cdr rest)
                          (%+ shown 1)
                          (%string-append text "\n  " (%apply describe-plight (car rest))))))))

    (define (describe-plight thread awaited continuation)
      (%string-append (label thread) " waits" (place-of continuation) " for " (label awaited)
                      (cond ((and (mutex? awaited) (thread? (state-of-mutex awaited)))
                             (%string-append ", held by " (label (state-of-mutex awaited))))
                            ((and (thread? awaited) (eq? (thread-phase awaited) 'new))
                             ", which has not been started")
                            (else ""))))))
