;;; Pattern matching in the style of Andrew Wright's `match`, as Guile and Chibi Scheme have it.

(define-library (brolga match)
  (import (scheme base)
          (brolga syntax)
          (brolga internal match clauses))
  (export match match-lambda match-lambda* match-let match-let* match-letrec)
  (begin
    ;; (match subject (pattern body ...) ...) runs the body of the first pattern that fits the value
    ;; of `subject`. In (pattern (=> name) body ...), calling `name` tries the later clauses.
    (define-syntax match
      (lambda (form)
        (syntax-case form ()
          ((_ subject clause1 clause2 ...) (match->code #'subject #'(clause1 clause2 ...)))
          (_ (syntax-violation 'match "expected a subject and at least one clause in" form)))))

    ;; (match-lambda (pattern body ...) ...): A procedure that matches its one argument against the
    ;; clauses.
    (define-syntax match-lambda
      (syntax-rules ()
        ((_ clause1 clause2 ...) (lambda (subject) (match subject clause1 clause2 ...)))))

    ;; (match-lambda* (pattern body ...) ...): A procedure that matches the list of its arguments
    ;; against the clauses.
    (define-syntax match-lambda*
      (syntax-rules ()
        ((_ clause1 clause2 ...) (lambda subjects (match subjects clause1 clause2 ...)))))

    ;; (match-let* ((pattern value) ...) body ...): As `let*`, with a pattern in place of each
    ;; variable.
    (define-syntax match-let*
      (syntax-rules ()
        ((_ () body1 body2 ...) (let () body1 body2 ...))
        ((_ ((pattern value) binding ...) body1 body2 ...)
         (match value (pattern (match-let* (binding ...) body1 body2 ...))))))

    ;; (match-let [name] ((pattern value) ...) body ...): As `let` or a named `let`, with a pattern
    ;; in place of each variable.
    (define-syntax match-let
      (syntax-rules ()
        ((_ ((pattern value) ...) body1 body2 ...)
         (name-values (let) () ((pattern value) ...) body1 body2 ...))
        ((_ name ((pattern value) ...) body1 body2 ...)
         (name-values (let name) () ((pattern value) ...) body1 body2 ...))))

    ;; Every value is computed before any pattern binds its variables.
    (define-syntax name-values
      (syntax-rules ()
        ((_ (binder ...) ((pattern subject value) ...) () . body)
         (binder ... ((subject value) ...) (match-let* ((pattern subject) ...) . body)))
        ((_ binder (named ...) ((pattern value) . others) . body)
         (name-values binder (named ... (pattern subject value)) others . body))))

    ;; (match-letrec ((pattern value) ...) body ...): As `letrec`, with a pattern in place of each
    ;; variable.
    (define-syntax match-letrec
      (lambda (form)
        (syntax-case form ()
          ((_ ((pattern value) ...) body1 body2 ...)
           (with-syntax (((variable ...) (pattern-variables #'(pattern ...))))
             #'(let ()
                 (define-values (variable ...)
                   (match-let ((pattern value) ...) (values variable ...)))
                 (let () body1 body2 ...))))
          (_ (syntax-violation 'match-letrec "expected ((pattern value) ...) and a body in"
                               form)))))))
