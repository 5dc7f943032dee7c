;;; The numeric procedures that R6RS adds to those of R7RS, or defines differently.

(define-library (brolga internal numbers r6rs)
  (import (brolga internal primitives)
          (brolga internal arguments)
          (only (brolga internal conditions raising) implementation-restriction)
          (rename (only (brolga internal numbers standard) folding expt) (expt r7rs-expt))
          (brolga internal numbers division)
          (only (scheme base) values let-values))
  (export / log expt number->string real-valued? rational-valued? integer-valued?
          div mod div-and-mod div0 mod0 div0-and-mod0)
  (begin
    (define (divide dividend divisor)
      (if (eq? divisor 0) (rarely (divide-by-zero dividend)) (%/ dividend divisor)))

    (define (divide-by-zero dividend)
      (%/ dividend (if (and (number? dividend) (inexact? dividend)) 0.0 0)))

    ;; (/ number others ...): The first number divided by each of the others, or the reciprocal of a
    ;; single one. An inexact number may be divided by an exact zero, which gives an infinity or
    ;; NaN.
    (define / (folding divide ((z) (%/ 1 z))))

    (define (check-logarithm z)
      (when (eq? z 0) (%wrong-type 'log "a number other than an exact zero" z)))

    ;; The natural logarithm of `z`, or that to the base. Neither may be an exact zero.
    (define log
      (case-lambda
        ((z) (check-logarithm z) (%log z))
        ((z base) (check-logarithm z) (check-logarithm base) (%log-base z base))))

    ;; The base to the power. An exact zero has powers only with a positive real part, and zero.
    (define (expt base power)
      (if (eq? base 0) (rarely (power-of-zero power)) (r7rs-expt base power)))

    (define (power-of-zero power)
      (cond ((or (not (number? power)) (zero? power) (nan? power)) (%expt 0 power))
            ((positive? (real-part power)) 0)
            (else (implementation-restriction 'expt "zero has no such power" power))))

    ;; Whether the object is a number whose imaginary part is zero, exact or not.
    (define (real-valued? object) (and (number? object) (zero? (imag-part object))))

    ;; Whether the object is `=` to a rational number.
    (define (rational-valued? object) (and (real-valued? object) (rational? (real-part object))))

    ;; Whether the object is `=` to an integer.
    (define (integer-valued? object) (and (real-valued? object) (integer? (real-part object))))

    ;; Then the floor division is the Euclidean one. A macro keeps its users small enough to inline.
    (define-syntax simple-division?
      (syntax-rules ()
        ((_ dividend divisor)
         (and (exact-integer? dividend) (exact-integer? divisor) (%> divisor 0)))))

    ;; The quotient that leaves the least remainder that is not negative, and that remainder.
    (define-rounding (div-and-mod dividend divisor)
      real-division euclidean-rule (q r) (values q r))

    ;; The quotient that leaves the least remainder that is not negative.
    (define (div dividend divisor)
      (if (simple-division? dividend divisor)
          (quotient (if (%< dividend 0) (%+ (%- dividend divisor) 1) dividend) divisor)
          (rarely (euclidean-part 'div dividend divisor))))

    ;; The remainder from zero up to but excluding the divisor's size.
    (define (mod dividend divisor)
      (if (simple-division? dividend divisor)
          (modulo dividend divisor)
          (rarely (euclidean-part 'mod dividend divisor))))

    (define (euclidean-part who dividend divisor)
      (let-values (((q r) (real-division who euclidean-rule dividend divisor)))
        (if (eq? who 'div) q r)))

    ;; The quotient that leaves the remainder nearest zero, and that remainder. Of two as near, it
    ;; is the negative one.
    (define-rounding (div0-and-mod0 dividend divisor)
      real-division balanced-rule (q r) (values q r))

    ;; The quotient that leaves the remainder nearest zero, or the negative one of two as near.
    (define-rounding (div0 dividend divisor)
      real-division balanced-rule (q r) q)

    ;; The remainder from minus half the divisor's size up to but excluding plus half of it.
    (define-rounding (mod0 dividend divisor)
      real-division balanced-rule (q r) r)

    ;; The text of a number. With a precision, each finite part of an inexact decimal gets a
    ;; mantissa width, as in "1.5|24": the precision, or as many bits as the part needs if more.
    (define number->string
      (case-lambda
        ((z) (%number->string z 10))
        ((z radix) (%number->string z radix))
        ((z radix precision)
         (unless (and (number? z) (inexact? z)) (%wrong-type 'number->string "an inexact number" z))
         (unless (eq? radix 10)
           (%wrong-type 'number->string "the radix 10 beside a precision" radix))
         (unless (and (exact-integer? precision) (positive? precision))
           (%wrong-type 'number->string "a positive exact integer" precision))
         (if (real? z)
             (with-width z precision)
             (let ((imaginary (with-width (imag-part z) precision)))
               (%string-append (with-width (real-part z) precision)
                               (if (signed? imaginary) "" "+") imaginary "i"))))))

    (define (signed? text) (or (eq? (string-ref text 0) #\+) (eq? (string-ref text 0) #\-)))

    (define (with-width x precision)
      (if (finite? x)
          (let ((needed (significant-bits (abs (numerator (exact x))))))
            (%string-append (%number->string x 10) "|"
                            (%number->string (if (%< needed precision) precision needed) 10)))
          (%number->string x 10)))

    (define (significant-bits n)
      (if (or (eq? n 0) (odd? n)) (integer-length n) (significant-bits (arithmetic-shift n -1))))))
