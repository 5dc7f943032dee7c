;; `apply` needs no list if the elements are in sight.
;; needs: simplify
;; emit: closure --only f
;; lacks: apply
;; lacks: cons
(define (f g x) (apply g x (list x 2)))
(write (apply f list (read)))
