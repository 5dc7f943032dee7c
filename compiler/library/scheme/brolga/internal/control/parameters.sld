;;; Parameter objects. Their bindings are part of the dynamic state, so leaving or re-entering a
;;; `parameterize` runs no code.

(define-library (brolga internal control parameters)
  (import (brolga internal primitives)
          (brolga internal arguments)
          (brolga internal control dynamic-state)
          (brolga internal control exceptions))
  (export make-parameter parameterize
          ;; For the ports, whose defaults are then read without calling an unknown procedure.
          make-key key->parameter key-value)
  (begin
    ;; What stands for a parameter in the bindings. A parameter hands over its key when it is
    ;; called with this record type, which no program can name.
    (define-record-type parameter-key
      (make-key default converter)
      key?
      (default key-default set-key-default!)
      (converter key-converter))        ; or #f

    ;; A procedure that gives a value, which `parameterize` can change for a while. The converter is
    ;; applied to this value and to each later one.
    (define make-parameter
      (case-lambda
        ((value) (key->parameter (make-key value #f)))
        ((value converter)
         (check-procedure 'make-parameter converter)
         (key->parameter (make-key (converter value) converter)))))

    (define (key->parameter key)
      (define parameter
        (case-lambda
          (() (key-value key))
          ;; As in SRFI 39, an argument replaces the value in force.
          ((value) (if (eq? value parameter-key)
                       key
                       (let* ((value (convert key value))
                              (binding (binding-of key)))
                         (if binding (set-cdr! binding value) (set-key-default! key value)))))))
      parameter)

    (define-syntax key-value
      (syntax-rules ()
        ((_ key) (if (%dynamic-state) (rarely (value-in-state key)) (key-default key)))))

    (define (value-in-state key)
      (let ((binding (binding-of key)))
        (if binding (cdr binding) (key-default key))))

    (define (convert key value)
      (let ((converter (key-converter key)))
        (if converter (converter value) value)))

    (define (binding-of key)
      (let loop ((bindings (current-bindings)))
        (cond ((null? bindings) #f)
              ((eq? (caar bindings) key) (car bindings))
              (else (loop (cdr bindings))))))

    (define (key-of parameter)
      (define (refuse . cause) (%wrong-type 'parameterize "a parameter" parameter))
      (let ((key (with-exception-handler refuse (lambda () (parameter parameter-key)))))
        (if (key? key) key (refuse))))

    ;; (parameterize ((parameter value) ...) body ...): Gives the parameters new values while
    ;; control is inside the body.
    (define-syntax parameterize
      (syntax-rules ()
        ((_ ((parameter value) ...) body1 body2 ...)
         (call-with-parameters (%list (cons parameter value) ...) (lambda () body1 body2 ...)))))

    (define (call-with-parameters settings body)
      (let loop ((settings settings) (bindings (current-bindings)))
        (if (null? settings)
            (call-in-state (with-bindings bindings) body)
            (loop (cdr settings) (bind (key-of (caar settings)) (cdar settings) bindings)))))

    ;; The old binding goes, so that recursion through `parameterize` does not slow look-ups down.
    (define (bind key value bindings)
      (cons (cons key (convert key value)) (unbind key bindings)))

    (define (unbind key bindings)
      (cond ((null? bindings) '())
            ((eq? (caar bindings) key) (cdr bindings))
            (else (cons (car bindings) (unbind key (cdr bindings))))))))
