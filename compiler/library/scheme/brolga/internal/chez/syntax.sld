;;; The forms that Chez Scheme adds to R6RS and that need only `syntax-rules`.

(define-library (brolga internal chez syntax)
  (import (except (scheme base) parameterize)
          (brolga internal arguments)
          (scheme lazy)
          (only (brolga internal textbook extras) fluid-let))
  (export rec with-values record-case exclusive-cond
          fluid-let parameterize define-values delay force)
  (begin
    ;; (rec name expression) (rec (name . parameters) body ...): Gives the value of an expression
    ;; that may refer to itself by `name`. The second form is short for that with a `lambda`.
    (define-syntax rec
      (syntax-rules ()
        ((_ (name . parameters) body1 body2 ...) (rec name (lambda parameters body1 body2 ...)))
        ((_ name expression) (letrec ((name expression)) name))))

    ;; (with-values expression consumer) calls `consumer` with the expression's values.
    (define-syntax with-values
      (syntax-rules ()
        ((_ expression consumer) (call-with-values (lambda () expression) consumer))))

    ;; (record-case list ((key ...) parameters body ...) ... (else body ...)) chooses a clause by
    ;; the list's first element, and binds the clause's parameters to the other elements.
    (define-syntax record-case
      (syntax-rules ()
        ((_ expression clause ...) (let ((items expression)) (record-clauses items clause ...)))))

    (define-syntax record-clauses
      (syntax-rules (else)
        ((_ items) (if #f #f))
        ((_ items (else body1 body2 ...)) (let () body1 body2 ...))
        ((_ items ((key ...) parameters body1 body2 ...) . clauses)
         (case (car items)
           ((key ...) (bind-fields (cdr items) parameters body1 body2 ...))
           (else (record-clauses items . clauses))))
        ((_ items (key parameters body1 body2 ...) . clauses)
         (record-clauses items ((key) parameters body1 body2 ...) . clauses))))

    ;; Elements beyond the parameters are ignored.
    (define-syntax bind-fields
      (syntax-rules ()
        ((_ fields () . body) (let () . body))
        ((_ fields (name . others) . body)
         (let* ((pair fields) (name (car pair))) (bind-fields (cdr pair) others . body)))
        ((_ fields name . body) (let ((name fields)) . body))))

    ;; (parameterize ((parameter value) ...) body ...) gives parameters new values while the body
    ;; runs. Any procedure will do that returns a value, and takes a new one as an argument.
    (define-syntax parameterize
      (syntax-rules ()
        ((_ ((parameter value) ...) body1 body2 ...)
         (call-with-swapped (list (cons parameter value) ...) (lambda () body1 body2 ...)))))

    (define (call-with-swapped settings body)
      (define (swap! setting)
        (let ((parameter (car setting)))
          (check 'parameterize procedure? "a parameter" parameter)
          (let ((old (parameter)))
            (parameter (cdr setting))
            (set-cdr! setting old))))
      (define (swap-all!) (for-each swap! settings))
      (dynamic-wind swap-all! body swap-all!))

    ;; Like `cond`, for clauses of which at most one can be true.
    (define-syntax exclusive-cond
      (syntax-rules ()
        ((_ clause1 clause2 ...) (cond clause1 clause2 ...))))))
