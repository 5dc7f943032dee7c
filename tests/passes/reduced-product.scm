;; A product that is reduced at once needs no bignum, however large it is.
;; needs: words
;; emit: closure --only f
;; has: s64.product-modulo
(define (f base modulus)
  (do ((i 0 (+ i 1)) (x base (modulo (+ (* x x) 1) modulus))) ((= i 100) x)))
(write (apply f (read)))
