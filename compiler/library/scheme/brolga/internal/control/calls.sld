;;; Calls, multiple values and continuations, together with the rest of the control features.

(define-library (brolga internal control calls)
  (import (brolga internal primitives)
          (brolga internal arguments)
          (brolga internal control dynamic-state)
          (brolga internal control exceptions)
          (brolga internal control parameters))
  (export apply values call-with-values boolean=?
          call-with-current-continuation (rename call-with-current-continuation call/cc)
          dynamic-wind make-parameter parameterize
          with-exception-handler raise raise-continuable guard
          error error-object? error-object-message error-object-irritants read-error? file-error?
          ;; For the engines and the other standard libraries.
          raise-fault unwind-all!)
  (begin
    ;; (apply procedure argument ... list): Calls the procedure on the arguments, followed by the
    ;; elements of the list.
    (define-integrated apply %apply
      (case-lambda
        ((f list) (%apply f list))
        ((f a list) (%apply f (cons a list)))
        ((f a b list) (%apply f (cons a (cons b list))))
        ((f a b . more) (%apply f (cons a (cons b (splice-last more)))))))

    (define (splice-last items)
      (if (null? (cdr items))
          (car items)
          (cons (car items) (splice-last (cdr items)))))

    ;; (values object ...): Returns all its arguments as separate results, for `call-with-values` or
    ;; `let-values` to receive.
    (define-integrated values %values
      (case-lambda
        ((value) value)
        (items (%list->values items))))

    ;; Calls `producer` with no arguments, and then `consumer` on all its results.
    (define (call-with-values producer consumer)
      (check-procedure 'call-with-values producer consumer)
      (%apply-values consumer (producer)))

    ;; Calls `receiver` on a procedure that stands for the rest of the computation. Calling that, at
    ;; any time and any number of times, returns its arguments from here.
    (define (call-with-current-continuation receiver)
      ;; Small, so that once it is inlined a continuation that only escapes becomes a jump.
      (check-procedure 'call-with-current-continuation receiver)
      (%capture
       (lambda (raw)
         (let* ((state (%dynamic-state))
                (continuation
                 (case-lambda
                   ((value) (resume-in-state raw state value))
                   (items (resume-in-state raw state (%list->values items))))))
           (receiver continuation)))))

    (define-syntax resume-in-state
      (syntax-rules ()
        ((_ raw state results)
         (begin (unless (eq? (%dynamic-state) state) (travel-to! state))
                (%resume raw results)))))

    ;; Runs every outstanding `after` thunk, as `exit` must.
    (define (unwind-all!) (travel-to! #f))

    ;; Whether the booleans are all `#t` or all `#f`.
    (define boolean=?
      (case-lambda
        ((a b)
         (check 'boolean=? boolean? "a boolean" a)
         (check 'boolean=? boolean? "a boolean" b)
         (eq? a b))
        ((a b . others)
         (let loop ((answer (boolean=? a b)) (others others))
           (if (null? others)
               answer
               (loop (and (boolean=? a (car others)) answer) (cdr others)))))))))
