;; A guard with no matching clause re-raises continuably in the dynamic environment of the raise.
(import (scheme base) (examples))

(define (answering reply thunk) (with-exception-handler reply thunk))
(define (ignoring thunk) (guard (e ((string? e) 'wrong-clause)) (thunk)))

(show (answering (lambda (e) (* e 10))
                 (lambda () (ignoring (lambda () (list 'got (raise-continuable 4)))))))
(show (answering (lambda (e) (+ e 1))
                 (lambda ()
                   (ignoring (lambda ()
                     (ignoring (lambda ()
                       (let* ((a (raise-continuable 1)) (b (raise-continuable a)))
                         (list a b)))))))))

(define place (make-parameter 'outside))
(show (answering (lambda (e) (place))
                 (lambda ()
                   (ignoring (lambda ()
                     (parameterize ((place 'inside)) (list (raise-continuable 0))))))))

(define trail '())
(define (note x) (set! trail (cons x trail)))
(answering (lambda (e) (note 'handler) 'reply)
           (lambda ()
             (guard (e ((begin (note 'test) #f) 'never))
               (dynamic-wind (lambda () (note 'in))
                             (lambda () (note (raise-continuable 0)))
                             (lambda () (note 'out))))))
(show (reverse trail))

;; The guard is still in force after the first raise has been resumed.
(show (answering (lambda (e) "now a string")
                 (lambda ()
                   (guard (e ((string? e) (list 'caught e)))
                     (raise (raise-continuable 0))))))
(show (guard (e ((assq 'code e) => cdr))
        (ignoring (lambda () (raise '((code . 17)))))))
