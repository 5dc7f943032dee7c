;; Counts primes with the sieve of Eratosthenes, on a bytevector.
(import (scheme base) (scheme read) (scheme write))

(define (count-primes limit)
  (let ((prime? (make-bytevector (+ limit 1) 1)))
    (do ((i 2 (+ i 1))) ((> (* i i) limit))
      (when (= (bytevector-u8-ref prime? i) 1)
        (do ((j (* i i) (+ j i))) ((> j limit))
          (bytevector-u8-set! prime? j 0))))
    (do ((i 2 (+ i 1))
         (count 0 (+ count (bytevector-u8-ref prime? i))))
        ((> i limit) count))))

(let* ((limit (read)) (rounds (read)))
  (do ((round 0 (+ round 1))
       (total 0 (+ total (count-primes (+ limit round)))))
      ((= round rounds) (write total) (newline))))
