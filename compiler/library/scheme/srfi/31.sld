;;; SRFI 31: `rec`, for expressions that refer to their own value.

(define-library (srfi 31)
  (import (scheme base))
  (export rec)
  (begin
    ;; (rec name expression) (rec (name parameter ...) body ...): The value of `expression`, in
    ;; which `name` stands for that value. The second form is a procedure that may call itself by
    ;; `name`.
    (define-syntax rec
      (syntax-rules ()
        ((_ (name . parameters) body1 body2 ...) (rec name (lambda parameters body1 body2 ...)))
        ((_ name expression) (letrec ((name expression)) name))))))
