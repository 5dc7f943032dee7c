;; An inlined predicate's answer is never made as a value.
;; needs: thread
;; emit: closure --only f
;; lacks: #f
;; lacks: #t
(define (two-or-more? x) (let ((answer (and (pair? x) (pair? (cdr x))))) answer))
(define (f x) (if (two-or-more? x) (cadr x) 'short))
(write (apply f (read)))
