;;; Raising and handling exceptions.

(define-library (brolga internal control exceptions)
  (import (brolga internal primitives)
          (brolga internal arguments)
          (brolga internal control dynamic-state)
          (only (brolga internal conditions types) &condition &serious)
          (brolga internal conditions errors))
  (export with-exception-handler raise raise-continuable guard
          error error-object? error-object-message error-object-irritants
          read-error? file-error? raise-fault
          ;; For workers, which report to another process.
          (rename mild? mild-condition?) (rename describe describe-raised))
  (begin
    ;; Raises an error object made of a message and the objects that it speaks of.
    (define (error message . irritants)
      (raise (make-error-object message irritants #f #f)))

    ;; Both engines call this when a primitive fails, with (origin message irritant ...). The origin
    ;; is (kind cause who port), or just a cause.
    (define (raise-fault fault)
      (let ((origin (if (pair? (car fault)) (car fault) (%list #f (car fault) #f #f))))
        (raise (make-error-object (cadr fault) (cddr fault) (car origin) origin))))

    ;; Calls `thunk`, with `handler` to receive whatever is raised meanwhile.
    (define (with-exception-handler handler thunk)
      (check-procedure 'with-exception-handler handler thunk)
      (call-in-state (with-handlers (cons handler (current-handlers))) thunk))

    ;; Takes the innermost handler out of force, as it must be while it runs, and returns it.
    (define (pop-handler! condition)
      (let ((handlers (current-handlers)))
        (when (null? handlers)
          (%abort (describe condition "uncaught exception: ")))
        (%set-dynamic-state! (with-handlers (cdr handlers)))
        (car handlers)))

    ;; Calls the current handler, which must not return.
    (define (raise condition)
      ((pop-handler! condition) condition)
      (raise (make-error-object "raise: the handler returned from the non-continuable exception"
                                (%list condition)
                                #f
                                '(#f non-continuable "raise" #f))))

    ;; Calls the current handler, and gives its results. With no handler, a condition that is not
    ;; serious is only a warning.
    (define (raise-continuable condition)
      (if (and (null? (current-handlers)) (mild? condition))
          (%display (%string-append "warning: " (describe condition "") "\n") (%standard-error))
          (let* ((state (%dynamic-state))
                 (results ((pop-handler! condition) condition)))
            (%set-dynamic-state! state)
            results)))

    (define (mild? condition)
      (if (compound? condition)
          (let loop ((components (error-components condition)))
            (and components
                 (or (null? components)
                     (and (mild? (car components)) (loop (cdr components))))))
          (and (%record? condition &condition) (not (%record? condition &serious)))))

    ;; Runs the body. If that raises an object, binds it to `variable` and chooses among the clauses
    ;; as `cond` does. If none applies, the object goes on to the next handler.
    (define-syntax guard
      (syntax-rules ()
        ((_ (variable clause ...) body1 body2 ...)
         (call-guarded (lambda (variable) (choose-clause clause ...))
                       (lambda () body1 body2 ...)))))

    ;; Like `cond`, but gives a thunk that runs the rest of the chosen clause, or #f.
    (define-syntax choose-clause
      (syntax-rules (else =>)
        ((_) #f)
        ((_ (else result1 result2 ...))
         (lambda () result1 result2 ...))
        ((_ (else . results) . clauses)
         (syntax-error "guard: an else clause must come last and have an expression"))
        ((_ (test => receiver) . clauses)
         (let ((value test))
           (if value (lambda () (receiver value)) (choose-clause . clauses))))
        ((_ (test) . clauses)
         (let ((value test))
           (if value (lambda () value) (choose-clause . clauses))))
        ((_ (test result1 result2 ...) . clauses)
         (if test (lambda () result1 result2 ...) (choose-clause . clauses)))
        ((_ clause . clauses)
         (syntax-error "guard: expected a clause such as (test expression ...), but got" clause))))

    ;; Tells a chosen clause from the results of a guard's body.
    (define-record-type recovery
      (make-recovery thunk)
      recovery?
      (thunk recovery-thunk))

    (define (call-guarded choose body)
      (let ((outcome
             (%capture
              (lambda (exit)
                (let ((outside (%dynamic-state)))
                  (with-exception-handler
                   (lambda (condition) (recover-or-reraise condition choose outside exit))
                   body))))))
        (if (recovery? outcome) ((recovery-thunk outcome)) outcome)))

    ;; The tests run in the guard's dynamic state but on the raiser's stack. So the raiser's
    ;; continuation is never captured, and is still there for a backtrace if no clause is chosen.
    (define (recover-or-reraise condition choose outside exit)
      (let ((inside (%dynamic-state)))
        (travel-to! outside)
        (let ((thunk (choose condition)))
          (when thunk
            (%resume exit (make-recovery thunk))))
        (travel-to! inside)
        (raise-continuable condition)))

    (define (describe object label)
      (if (compound? object)
          (describe-error object)
          (%string-append label (%shortened object))))))
