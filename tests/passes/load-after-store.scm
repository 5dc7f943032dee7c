;; A store in between may have changed the field, so it is loaded and checked again.
;; emit: closure --only f
;; has: = cdr(
(define (f x y) (if (pair? (car x)) (begin (set-car! y 1) (cdr (car x))) #f))
(write (apply f (read)))
