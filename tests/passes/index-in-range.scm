;; A counter below the length needs no check of its type, its range or its overflow.
;; needs: types
;; emit: closure --only f
;; has: unchecked vector-set!
;; has: fixnum.+
;; lacks: fits.
(define (f v)
  (let ((size (vector-length v)))
    (do ((i 0 (+ i 1))) ((>= i size) v)
      (vector-set! v i #f))))
(write (apply f (read)))
