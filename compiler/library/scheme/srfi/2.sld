;;; SRFI 2: `and-let*`, an `and` that names the values it tests.

(define-library (srfi 2)
  (import (brolga internal primitives))
  (export and-let*)
  (begin
    ;; (and-let* (clause ...) body ...): Like `let*`, but gives #f as soon as a value is #f. A
    ;; clause is (variable test), (test) or a variable.
    (define-syntax and-let*
      (syntax-rules ()
        ((_ ()) #t)
        ((_ () body1 body2 ...) (let () body1 body2 ...))
        ;; With no body, the last test gives the result.
        ((_ ((variable test))) test)
        ((_ ((test))) test)
        ((_ (variable)) (bound-variable variable))
        ((_ ((variable test) . clauses) . body)
         (let ((variable test)) (and variable (and-let* clauses . body))))
        ((_ ((test) . clauses) . body) (and test (and-let* clauses . body)))
        ((_ (variable . clauses) . body)
         (and (bound-variable variable) (and-let* clauses . body)))))

    (define-syntax bound-variable
      (syntax-rules ()
        ((_ (first . rest))
         (syntax-error "and-let*: expected (variable test), (test) or a variable, but got"
                       (first . rest)))
        ((_ variable) variable)))))
