;;; SRFI 8: `receive`, which binds the multiple values of one expression.

(define-library (srfi 8)
  (import (brolga internal primitives))
  (export receive)
  (begin
    ;; (receive formals expression body ...): Evaluates the body with the formals bound to the
    ;; values of the expression.
    (define-syntax receive
      (syntax-rules ()
        ((_ formals producer body1 body2 ...)
         (let-values ((formals producer)) body1 body2 ...))))))
