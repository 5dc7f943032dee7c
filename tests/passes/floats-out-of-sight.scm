;; A vector that unknown code may see keeps the ordinary layout.
;; emit: closure --only f
;; lacks: make-float-vector
(define (f size receive)
  (let ((v (make-vector size 0.5)))
    (vector-set! v 0 (* 2.0 (vector-ref v 1)))
    (receive v)))
(apply f (read))
