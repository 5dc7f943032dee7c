;; Recursion under `cons` becomes a loop.
;; needs: constructor-loops
;; emit: closure --only copy
;; has: set-cdr!
;; lacks: call copy
(define (copy items) (if (pair? items) (cons (car items) (copy (cdr items))) '()))
(write (apply copy (read)))
