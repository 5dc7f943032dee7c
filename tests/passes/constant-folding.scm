;; Constants fold through arithmetic, tests, and objects that nothing else sees.
;; needs: simplify
;; emit: opt
;; has: 42
;; lacks: cons
;; lacks: wrong
(define (answer) (let ((p (cons 6 7))) (if (< 1 2) (* (car p) (cdr p)) 'wrong)))
(write (apply answer (read)))
