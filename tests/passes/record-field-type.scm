;; What is stored in a field is known where it is read.
;; needs: types
;; emit: closure --only f
;; has: unchecked car
(define-record-type stack (make-stack items) stack? (items stack-items))
(define (f stack) (car (stack-items stack)))
(write (apply f (cons (make-stack (cons (read) '())) (read))))
