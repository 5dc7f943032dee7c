;; A hash that is masked to 64 bits stays in a register, and makes no bignum.
;; needs: words
;; emit: closure --only f
;; has: u64.*
;; has: : u64):
(import (scheme base) (scheme read) (scheme write) (srfi 151))
(define (f bytes)
  (do ((i 0 (+ i 1))
       (hash 14695981039346656037
             (bitwise-and (* (bitwise-xor hash (bytevector-u8-ref bytes i)) 1099511628211)
                          (- (expt 2 64) 1))))
      ((= i (bytevector-length bytes)) hash)))
(write (apply f (read)))
