;; A constant global is loaded before a loop, not on each turn.
;; needs: hoist
;; emit: closure --only f
;; has: global table\n  jump k#1(i)
(define table (read))
(define (f i) (if (vector-ref table i) (f (+ i 1)) i))
(write (apply f (read)))
