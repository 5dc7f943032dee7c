;;; The dynamic state: the winders, exception handlers and parameter bindings in force.
;;;
;;; All three are one immutable value, or #f while there are none. A continuation therefore saves
;;; one word, and only `dynamic-wind` gives a jump anything to run.

(define-library (brolga internal control dynamic-state)
  (import (brolga internal primitives)
          (brolga internal arguments))
  (export current-handlers with-handlers current-bindings with-bindings
          call-in-state travel-to! dynamic-wind state-for-thread)
  (begin
    (define-record-type dynamic-state
      (make-state winder handlers bindings)
      state?
      (winder state-winder)             ; the innermost, or #f
      (handlers state-handlers)         ; a list, innermost first
      (bindings state-bindings))        ; an association list

    ;; One call of `dynamic-wind`.
    (define-record-type winder
      (make-winder before after outside depth)
      winder?
      (before winder-before)
      (after winder-after)
      (outside winder-outside)          ; the state in which `before` and `after` run
      (depth winder-depth))

    (define (winder-of state) (and state (state-winder state)))
    (define (depth-of winder) (if winder (winder-depth winder) 0))
    (define (parent-of winder) (winder-of (winder-outside winder)))

    (define (current-winder) (winder-of (%dynamic-state)))

    (define (current-handlers)
      (let ((state (%dynamic-state)))
        (if state (state-handlers state) '())))

    (define (current-bindings)
      (let ((state (%dynamic-state)))
        (if state (state-bindings state) '())))

    ;; The current state, but for one part.
    (define (with-winder winder) (make-state winder (current-handlers) (current-bindings)))
    (define (with-handlers handlers) (make-state (current-winder) handlers (current-bindings)))
    (define (with-bindings bindings) (make-state (current-winder) (current-handlers) bindings))

    ;; A new thread has no winders, one handler, and its own copy of each binding.
    (define (state-for-thread handler)
      (make-state #f
                  (%list handler)
                  (let copy ((bindings (current-bindings)))
                    (if (null? bindings)
                        '()
                        (cons (cons (caar bindings) (cdar bindings)) (copy (cdr bindings)))))))

    ;; Several results are one object, so a variable can hold them.
    (define (call-in-state state thunk)
      (let ((outside (%dynamic-state)))
        (%set-dynamic-state! state)
        (let ((results (thunk)))
          (%set-dynamic-state! outside)
          results)))

    ;; Calls `thunk`, and gives its results. `before` is called each time that control enters that
    ;; call, and `after` each time that it leaves, by returning or through a continuation.
    (define (dynamic-wind before thunk after)
      (check-procedure 'dynamic-wind before thunk after)
      (before)
      (let* ((winder (make-winder before after (%dynamic-state) (%+ (depth-of (current-winder)) 1)))
             (results (call-in-state (with-winder winder) thunk)))
        (after)
        results))

    ;; Makes `state` current, running the thunks of the winders that are left and entered.
    (define (travel-to! state)
      (rewind! (current-winder) (winder-of state))
      (%set-dynamic-state! state))

    (define (rewind! from to)
      (cond ((eq? from to))
            ((%>= (depth-of from) (depth-of to))
             (%set-dynamic-state! (winder-outside from))
             ((winder-after from))
             (rewind! (parent-of from) to))
            (else
             (rewind! from (parent-of to))
             (%set-dynamic-state! (winder-outside to))
             ((winder-before to)))))))
