;; A small recursive function is inlined into itself once.
;; needs: unroll
;; emit: closure --only mirror
;; has: t#8
(define (mirror tree) (if (pair? tree) (vector (mirror (cdr tree)) (mirror (car tree))) tree))
(write (apply mirror (read)))
