;;; A NaN without a payload shows no sign, whichever processor or operation made it.

(import (scheme base) (examples) (srfi 4) (srfi 69) (only (srfi 144) flsign-bit flcopysign)
        (only (rnrs bytevectors) bytevector-ieee-double-set! bytevector-ieee-single-set!
              bytevector-ieee-double-ref))

(define zero (inexact (string->number "0")))
(define made (/ zero zero))
(define nans (list +nan.0 -nan.0 made (- made) (/ 0.0 0.0) (+ made +nan.0)))

(define (double-bytes x)
  (let ((bytes (make-bytevector 8)))
    (bytevector-ieee-double-set! bytes 0 x 'big)
    bytes))

(define (single-bytes x)
  (let ((bytes (make-bytevector 4)))
    (bytevector-ieee-single-set! bytes 0 x 'big)
    bytes))

(define (count-keys same? keys)
  (let ((table (make-hash-table same?)))
    (for-each (lambda (key) (hash-table-set! table key #t)) keys)
    (hash-table-size table)))

(define (distinct procedure)
  (let loop ((results (map procedure nans)) (seen '()))
    (cond ((null? results) seen)
          ((member (car results) seen) (loop (cdr results) seen))
          (else (loop (cdr results) (cons (car results) seen))))))

(define with-payload (bytevector-ieee-double-ref #u8(255 248 0 0 0 0 0 7) 0 'big))

(examples
 (distinct (lambda (x) (eqv? x made)))
 (distinct (lambda (x) (equal? (list x) (list +nan.0))))
 (distinct (lambda (x) (case x ((+nan.0) 'nan) (else 'other))))
 (distinct (lambda (x) (memv x (list 0 1 +inf.0 -inf.0 'a))))
 (distinct flsign-bit)
 (distinct (lambda (x) (flcopysign 2.0 x)))
 (distinct double-bytes)
 (distinct single-bytes)
 (distinct (lambda (x) (f64vector 1.0 x)))
 (distinct f32vector)
 (equal? (f64vector made 0.0) (f64vector made -0.0))
 (count-keys eqv? nans)
 (count-keys equal? (map f64vector nans))
 (eqv? with-payload made)
 (double-bytes with-payload))
