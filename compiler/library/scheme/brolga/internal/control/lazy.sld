;;; Promises. A chain of `delay-force` is forced in a loop, in constant space.

(define-library (brolga internal control lazy)
  (import (brolga internal primitives)
          (brolga internal arguments))
  (export delay delay-force force make-promise promise?)
  (begin
    ;; The state says what the content is:
    ;;   done      the value
    ;;   delayed   a thunk that gives the value
    ;;   chained   a thunk that gives another promise
    ;;   merged    the promise that has taken over this one's work
    (define-record-type %promise
      (promise-in state content)
      ;; Whether the object is a promise, such as `delay` makes.
      promise?
      (state promise-state set-promise-state!)
      (content promise-content set-promise-content!))

    ;; A promise that evaluates the expression when it is first forced, and remembers the value.
    (define-syntax delay
      (syntax-rules ()
        ((_ expression) (promise-in 'delayed (lambda () expression)))))

    ;; Like `delay`, for an expression that gives another promise to force. A chain of these is
    ;; forced in constant space.
    (define-syntax delay-force
      (syntax-rules ()
        ((_ expression) (promise-in 'chained (lambda () expression)))))

    ;; (make-promise object): A promise that already holds the object. A promise is returned as it
    ;; is.
    (define (make-promise x)
      (if (promise? x) x (promise-in 'done x)))

    (define (done? promise) (eq? (promise-state promise) 'done))

    ;; (force promise): The promise's value, which is computed now if it has not been. Anything else
    ;; is returned as it is.
    (define (force x)
      (cond ((not (promise? x)) x)
            ((done? x) (promise-content x))
            (else (evaluate! x))))

    ;; A thunk may force its own promise, or merge it into another, before it returns. The first
    ;; value to arrive is the one that stays.
    (define (evaluate! promise)
      (let ((content (promise-content promise)))
        (case (promise-state promise)
          ((delayed)
           (let* ((value (content)) (promise (successor promise)))
             (unless (done? promise) (become! promise 'done value))
             (promise-content promise)))
          ((chained)
           (let* ((next (content)) (promise (successor promise)))
             (check 'delay-force promise? "a promise" next)
             (unless (done? promise) (take-over! promise (successor next)))
             (evaluate! promise)))
          ((merged) (evaluate! content))
          (else content))))

    (define (successor promise)
      (if (eq? (promise-state promise) 'merged) (successor (promise-content promise)) promise))

    ;; Only `next` points to `promise`, so the links of a chain become garbage as it is followed.
    (define (take-over! promise next)
      (become! promise (promise-state next) (promise-content next))
      (unless (or (done? next) (eq? next promise))
        (become! next 'merged promise)))

    (define (become! promise state content)
      (set-promise-state! promise state)
      (set-promise-content! promise content))))
