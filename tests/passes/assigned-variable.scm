;; An assigned variable that no closure shares stays in a register.
;; needs: boxes
;; emit: closure --only f
;; lacks: box
(define (f items)
  (let ((last #f))
    (for-each (lambda (item) (set! last item)) items)
    last))
(write (apply f (read)))
