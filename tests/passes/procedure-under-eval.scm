;; Evaluated code could replace `twice`, but until it does the call is inlined.
;; needs: guess-callees
;; emit: closure --only f
;; has: , twice)
;; has: +(x, x)
(import (scheme base) (scheme eval) (scheme read) (scheme repl) (scheme write))
(define (twice x) (+ x x))
(define (f x) (list (twice x)))
(eval (read) (interaction-environment))
(write (f (read)))
