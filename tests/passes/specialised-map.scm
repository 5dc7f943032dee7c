;; `map` is copied for a known procedure, which then needs no closure.
;; needs: inline
;; emit: closure --only f
;; has: call loop(tag
;; lacks: closure 
;; lacks: call *
(define (f tag items) (map (lambda (item) (cons tag item)) items))
(write (map (car (read)) (apply f (read))))
