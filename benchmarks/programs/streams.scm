;;; Sieves primes and merges smooth numbers, as lazy streams.
(import (scheme base) (scheme read) (scheme write) (scheme lazy))

(define-syntax lazy-cons
  (syntax-rules ()
    ((_ first rest) (cons first (delay rest)))))

(define (rest stream) (force (cdr stream)))
(define (from n) (lazy-cons n (from (+ n 1))))
(define (nth stream n) (if (= n 0) (car stream) (nth (rest stream) (- n 1))))
(define (lazy-map f stream) (lazy-cons (f (car stream)) (lazy-map f (rest stream))))

(define (lazy-remove unwanted? stream)
  (if (unwanted? (car stream))
      (lazy-remove unwanted? (rest stream))
      (lazy-cons (car stream) (lazy-remove unwanted? (rest stream)))))

(define (sieve stream)
  (let ((prime (car stream)))
    (lazy-cons prime (sieve (lazy-remove (lambda (n) (zero? (remainder n prime))) (rest stream))))))

(define (interleave a b)
  (cond ((< (car a) (car b)) (lazy-cons (car a) (interleave (rest a) b)))
        ((> (car a) (car b)) (lazy-cons (car b) (interleave a (rest b))))
        (else (lazy-cons (car a) (interleave (rest a) (rest b))))))

(define (smooth-numbers)
  (letrec ((times (lambda (k) (lazy-map (lambda (n) (* k n)) all)))
           (all (lazy-cons 1 (interleave (interleave (times 2) (times 3))
                                         (interleave (times 5) (times 7))))))
    all))

(let ((size (read)))
  (write (list (nth (sieve (from 2)) size) (nth (smooth-numbers) (* 20 size))))
  (newline))
