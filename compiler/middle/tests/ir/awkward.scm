;; Names that the IR's text uses itself, or cannot hold, and constants that a listing shortens.

(import (scheme base) (scheme case-lambda) (scheme read) (scheme write) (brolga ffi)
        (prefix (only (rnrs) define-record-type) r6:))

(define |a, b (c)| (read))
(define |12| (read))
(set! |12| (list |12| |a, b (c)|))

(define (call t lambda jump = |'x| *star* $1 |x#2| ||)
  (write (list t lambda jump = |'x| *star* $1 |x#2| ||)))

(define (|f/2| call . return) (cons (cadr call) return))

(define apply-to
  (case-lambda
    ((x) (set-car! x 1))
    ((x y . more) (lambda () (set! x (+ x y)) more))))

(define (kind x)
  (case x ((#\( #\, #\;) 1) ((#\space #\x0) 2) ((#\x #\") 3) ((#\λ) 4) ((#\]) 5) (else 6)))

(r6:define-record-type |a > b| (fields (mutable x) y) (nongenerative one))
(r6:define-record-type child (parent |a > b|) (fields z) (sealed #t))

(write (+ 1.5 ((foreign-procedure "cbrt" (double) double) 8.0)))
(write (list call |f/2| apply-to kind make-child child-z |a > b-x-set!| |12|
             "quotes \" and \\ ; and \n \x7f; \x301;" '|two words| '|| '|(|
             -0.0 +nan.0 1e300 1/3 +i 123456789012345678901234567890 (eof-object)
             '#0=(1 #(2 "three" #0#) . #0#) '#() #u8(0 255) '#f64(1.5)))
