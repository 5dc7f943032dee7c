;; What is loaded from a vector is known from all that is stored in its family.
;; needs: types
;; emit: closure --only f
;; has: fixnum[0..9] = vector-ref
(define (f size i j)
  (let ((v (make-vector size 0)))
    (vector-set! v i 9)
    (list (vector-ref v j))))
(write (apply f (read)))
