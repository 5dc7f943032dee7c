;; Sixteen bytes are combined at a time.
;; needs: vectorise
;; emit: closure --only f
;; has: u8x16.bitwise-xor
(import (scheme base) (scheme read) (srfi 151))
(define (f text key)
  (do ((i 0 (+ i 1))) ((= i (bytevector-length text)))
    (bytevector-u8-set! text i
                        (bitwise-xor (bytevector-u8-ref text i) (bytevector-u8-ref key i)))))
(apply f (read))
