;;; Handling signals in Scheme. A handler is called in the primordial thread, as that next enters a
;;; procedure or while it waits.

(define-library (brolga internal threads signals)
  (import (brolga internal primitives)
          (only (brolga internal threads scheduler) set-signal-dispatcher!)
          (brolga internal threads signal-names)
          (only (brolga internal threads startup) start-scheduler! on-fork!))
  (export set-signal-handler! signal-handler)
  (begin
    ;; By number: #f, or a pair of the handler and the signal as the program named it.
    (define handlers (%make-vector 65 #f))

    ;; Says what a signal, such as `SIGINT`, is to do. The handler is `default`, `ignore`, or a
    ;; procedure that is given the signal. That may return, raise, exit or call a continuation.
    (define (set-signal-handler! signal handler)
      (let ((number (signal-number 'set-signal-handler! signal)))
        (unless (or (procedure? handler) (eq? handler 'default) (eq? handler 'ignore))
          (%wrong-type 'set-signal-handler! "a procedure, default or ignore" handler))
        (start-scheduler!)
        (on-fork! forget-handlers!)
        (%set-signal-handler! number (if (procedure? handler) 'catch handler))
        (vector-set! handlers number (cons handler signal))
        (set-signal-dispatcher! (and (any-procedure? 0) dispatch))))

    ;; What `set-signal-handler!` last gave a signal, or else `default`.
    (define (signal-handler signal)
      (let ((entry (vector-ref handlers (signal-number 'signal-handler signal))))
        (if entry (car entry) 'default)))

    (define (forget-handlers!) (%vector-fill! handlers #f 0 (vector-length handlers)))

    (define (caught? entry) (and entry (procedure? (car entry))))

    (define (any-procedure? number)
      (and (%< number (vector-length handlers))
           (or (caught? (vector-ref handlers number)) (any-procedure? (%+ number 1)))))

    (define (dispatch)
      (let ((number (%take-signal!)))
        (when number
          (let ((entry (vector-ref handlers number)))
            (when (caught? entry) ((car entry) (cdr entry))))
          (dispatch))))))
