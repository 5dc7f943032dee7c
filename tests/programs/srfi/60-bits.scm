; Every name of SRFI 60.
(import (scheme base) (srfi 60) (examples))

(define big (expt 3 50))

(for-cases (f logand bitwise-and logior bitwise-ior logxor bitwise-xor)
  (show (f) (f 12) (f 12 10) (f -12 10 7) (f big (- 1 big))))
(for-cases (f lognot bitwise-not logcount bit-count integer-length log2-binary-factors
              first-set-bit)
  (show (map f (list 0 -1 40 -28 (* 1024 big) (- big)))))
(show (bitwise-if 12 10 5) (bitwise-merge -4 big 1) (logtest 4 11) (any-bits-set? 4 7)
      (logbit? 2 13) (bit-set? 100 -1) (copy-bit 2 0 #t) (copy-bit 70 -1 #f))
(show (bit-field #b1101101010 4 9) (copy-bit-field #b1101101010 -1 0 4) (ash 1 70)
      (arithmetic-shift (- big) -70)
      (rotate-bit-field #b0111 -1 1 4) (reverse-bit-field #xa7 0 8) (reverse-bit-field big 3 90))
(show (integer->list 6) (integer->list 6 5) (list->integer '(#t #f #f)) (booleans->integer #t #t #f)
      (= big (list->integer (integer->list big))))
