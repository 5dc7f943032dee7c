;; The &syntax condition of a form that `eval` refuses holds the innermost faulty form.
(import (rnrs) (rnrs eval))

(define (show-refusal form thunk)
  (guard (problem ((syntax-violation? problem)
                   (write form)
                   (display " is refused for ")
                   (write (syntax-violation-form problem))
                   (newline)))
    (thunk)))

(for-each (lambda (form) (show-refusal form (lambda () (eval form (environment '(rnrs))))))
          '((if)
            (let ((x 1)) (list x (quote) (if)))
            (lambda () (define) 1)
            (list 1 (lambda (x) (define y x)))
            (list 1 if)
            (let-syntax ((one (syntax-rules () ((_) 1)))) (+ (one) (one 2)))))

(show-refusal '(no such) (lambda () (environment '(no such))))
