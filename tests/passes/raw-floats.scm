;; A vector that is meant for floats stores them raw, even though it starts with exact zeros.
;; needs: raw-vectors
;; emit: closure --only f
;; has: make-float-vector
;; has: raw-float
(define (f size)
  (let ((v (make-vector size 0)))
    (do ((i 1 (+ i 1))) ((>= i size) (write v))
      (vector-set! v i (+ (vector-ref v (- i 1)) 0.5)))))
(apply f (read))
