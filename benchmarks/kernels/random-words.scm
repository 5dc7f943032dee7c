;; Throws dice with the SplitMix64 generator, whose state is a top-level variable.
(import (scheme base) (scheme read) (scheme write) (srfi 151))

(define (wrap integer) (modulo integer 18446744073709551616))

(define (mix word shift factor)
  (wrap (* (bitwise-xor word (arithmetic-shift word (- shift))) factor)))

(define state (read))

(define (next-word!)
  (set! state (wrap (+ state #x9e3779b97f4a7c15)))
  (let ((word (mix (mix state 30 #xbf58476d1ce4e5b9) 27 #x94d049bb133111eb)))
    (bitwise-xor word (arithmetic-shift word -31))))

(let ((throws (read)) (counts (make-vector 6 0)))
  (do ((throw 0 (+ throw 1))) ((= throw throws))
    (let ((face (modulo (next-word!) 6)))
      (vector-set! counts face (+ (vector-ref counts face) 1))))
  (vector-for-each (lambda (count) (write count) (newline)) counts))
