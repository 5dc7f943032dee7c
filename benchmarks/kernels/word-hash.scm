;; Hashes a buffer with 64-bit FNV-1a, again and again.
(import (scheme base) (scheme read) (scheme write) (srfi 151))

(define word-mask (- (expt 2 64) 1))
(define prime 1099511628211)

(define (hash-bytes bytes start)
  (let next ((index 0) (hash start))
    (if (= index (bytevector-length bytes))
        hash
        (next (+ index 1)
              (bitwise-and (* (bitwise-xor hash (bytevector-u8-ref bytes index)) prime)
                           word-mask)))))

(let* ((size (read)) (rounds (read)) (bytes (make-bytevector size)))
  (do ((index 0 (+ index 1))) ((= index size))
    (bytevector-u8-set! bytes index (modulo (* index index) 251)))
  (do ((round 0 (+ round 1))
       (hash 14695981039346656037 (hash-bytes bytes hash)))
      ((= round rounds) (write hash) (newline))))
