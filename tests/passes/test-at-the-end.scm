;; A small loop tests its counter again straight after its step.
;; needs: rotate
;; emit: closure --only f
;; has: if unchecked >=(i#3, size)
(define (f v)
  (let ((size (vector-length v)))
    (do ((i 0 (+ i 1))) ((>= i size) v)
      (vector-set! v i #f))))
(write (apply f (read)))
