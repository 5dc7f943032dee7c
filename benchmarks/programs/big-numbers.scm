;;; Computes with bignums and ratios: digits of e, modular powers and a harmonic sum.
(import (scheme base) (scheme read) (scheme write) (scheme char))

(define (digit-sum n)
  (let ((sum 0))
    (string-for-each (lambda (c) (set! sum (+ sum (digit-value c)))) (number->string n))
    sum))

(define (scaled-e digits)
  (let loop ((k 1) (term (expt 10 digits)) (sum 0))
    (if (zero? term) sum (loop (+ k 1) (quotient term k) (+ sum term)))))

(define (power-mod base exponent modulus)
  (cond ((zero? exponent) 1)
        ((even? exponent) (power-mod (modulo (square base) modulus) (quotient exponent 2) modulus))
        (else (modulo (* base (power-mod base (- exponent 1) modulus)) modulus))))

(define (probable-primes-from start count)
  (do ((n start (+ n 2))
       (found 0 (if (= 1 (power-mod 2 (- n 1) n)) (+ found 1) found)))
      ((= n (+ start (* 2 count))) found)))

(define (harmonic n)
  (do ((k 1 (+ k 1)) (sum 0 (+ sum (/ 1 k)))) ((> k n) sum)))

(let ((size (read)))
  (write (list (digit-sum (scaled-e (* 5 size)))
               (probable-primes-from (+ (expt 2 256) 1) (quotient size 4))
               (digit-sum (numerator (harmonic (quotient size 2))))))
  (newline))
