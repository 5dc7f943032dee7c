;;; The procedures on threads.

(define-library (brolga internal threads threads)
  (import (brolga internal primitives)
          (brolga internal arguments)
          (only (brolga internal control dynamic-state)
                current-handlers with-handlers call-in-state)
          (only (brolga internal control exceptions) raise raise-continuable)
          (brolga internal threads errors)
          (brolga internal threads lives)
          (brolga internal threads records)
          (brolga internal threads scheduler)
          (brolga internal threads startup)
          (brolga internal threads timeouts)
          (only (brolga internal threads waiting) wait-for-deadline))
  (export make-thread thread-name thread-specific thread-specific-set!
          thread-start! thread-sleep! thread-terminate! thread-join! current-exception-handler)
  (begin
    (define (check-thread who object) (check who thread? "a thread" object))

    ;; Makes a thread that will call `thunk` once it is started. It has a copy of the present
    ;; parameter bindings, and no handlers or winders. The name may be any object.
    (define make-thread
      (case-lambda
        ((thunk) (make-thread thunk #f))
        ((thunk name)
         (check-procedure 'make-thread thunk)
         (thread-for thunk name))))

    ;; The name that a thread was given, or #f.
    (define (thread-name thread)
      (check-thread 'thread-name thread)
      (name-of-thread thread))

    ;; The object that the program keeps in a thread, which is #f at first.
    (define (thread-specific thread)
      (check-thread 'thread-specific thread)
      (specific-of-thread thread))

    ;; Keeps an object in a thread, for `thread-specific`.
    (define (thread-specific-set! thread object)
      (check-thread 'thread-specific-set! thread)
      (set-specific-of-thread! thread object))

    ;; Makes a new thread ready to run, and gives it. The calling thread goes on first.
    (define (thread-start! thread)
      (check-thread 'thread-start! thread)
      (unless (eq? (thread-phase thread) 'new)
        (%wrong-type 'thread-start! "a thread that has not been started or terminated" thread))
      (start-preemption!)
      (launch! thread)
      thread)

    ;; Lets other threads run until the timeout, which is a time or a number of seconds from now.
    (define (thread-sleep! timeout)
      (unless timeout (%wrong-type 'thread-sleep! "a time or a number of seconds" timeout))
      (wait-for-deadline (timeout->deadline 'thread-sleep! timeout)))

    ;; Ends a thread at once, running none of its `after` thunks. Its mutexes become abandoned.
    ;; Terminating the primordial thread ends the program.
    (define (thread-terminate! thread)
      (check-thread 'thread-terminate! thread)
      (unless (thread-ended? thread)
        (end-thread! thread 'terminated #f)
        (when (eq? thread (current-thread)) (run-next!))))

    ;; Waits for a thread to end, and gives its thunk's results. It raises an exception if the
    ;; thread failed or was terminated, or if the timeout comes first and there is no
    ;; `timeout-value`.
    (define thread-join!
      (case-lambda
        ((thread) (join thread #f) (results-of thread))
        ((thread timeout)
         (if (join thread (timeout->deadline 'thread-join! timeout))
             (results-of thread)
             (raise-continuable (join-timeout-error thread))))
        ((thread timeout timeout-value)
         (if (join thread (timeout->deadline 'thread-join! timeout))
             (results-of thread)
             timeout-value))))

    ;; Says whether the thread has ended.
    (define (join thread deadline)
      (check-thread 'thread-join! thread)
      (cond ((thread-ended? thread))
            ((eq? (block! 'thread-join! thread (thread-joiners thread) deadline) 'late) #f)
            (else (join thread deadline))))

    (define (results-of thread)
      (let ((result (thread-result thread)))
        (case (thread-phase thread)
          ((returned) result)
          ((failed) (raise-continuable (uncaught-error thread (car result) (cdr result))))
          (else (raise-continuable (terminated-thread-error thread))))))

    ;; The procedure that an exception would be given to now.
    (define (current-exception-handler)
      (let ((handlers (current-handlers)))
        (if (pair? handlers) (car handlers) raise-unhandled)))

    (define (raise-unhandled object)
      (call-in-state (with-handlers '()) (lambda () (raise object))))))
