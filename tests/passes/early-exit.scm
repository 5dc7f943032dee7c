;; A continuation that is only used to leave a loop becomes a jump.
;; needs: escapes
;; emit: closure --only f
;; lacks: capture
;; has: return item
;; lacks: closure 
(define (f items)
  (call/cc (lambda (return)
             (for-each (lambda (item) (when (pair? item) (return item))) items)
             #f)))
(write (apply f (read)))
