;; A procedure with no free variables is a constant, so even its calls through a global are known.
;; needs: closed
;; emit: opt --only f
;; lacks: call *
(define second-of (let () (define (pick pair) (cdr pair)) pick))
(define (f pair) (second-of pair))
(write (apply f (read)))
