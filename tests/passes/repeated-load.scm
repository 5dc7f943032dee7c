;; A second load of the same field reuses the first, and what its test proved.
;; needs: share
;; emit: closure --only f
;; has: unchecked cdr
(define (f x) (if (pair? (car x)) (cdr (car x)) #f))
(write (apply f (read)))
