;; An unused allocation goes, but an operation that may fail stays.
;; needs: prune
;; has: car(x)
;; lacks: vector(
(define (f x) (vector x x) (car x) 'done)
(write (apply f (read)))
