;;; SRFI 144: flonums.

(define-library (srfi 144)
  (import (brolga internal primitives)
          (brolga internal arguments)
          (brolga internal machine-numbers constants)
          (brolga internal machine-numbers flonums)
          (only (brolga internal numbers standard) folding))
  (export fl-e fl-1/e fl-e-2 fl-e-pi/4 fl-log2-e fl-log10-e fl-log-2 fl-1/log-2 fl-log-3 fl-log-pi
          fl-log-10 fl-1/log-10 fl-pi fl-1/pi fl-2pi fl-pi/2 fl-pi/4 fl-pi-squared fl-degree fl-2/pi
          fl-2/sqrt-pi fl-sqrt-2 fl-sqrt-3 fl-sqrt-5 fl-sqrt-10 fl-1/sqrt-2 fl-cbrt-2 fl-cbrt-3
          fl-4thrt-2 fl-phi fl-log-phi fl-1/log-phi fl-euler fl-e-euler fl-sin-1 fl-cos-1
          fl-gamma-1/2 fl-gamma-1/3 fl-gamma-2/3 fl-greatest fl-least fl-epsilon fl-fast-fl+*
          fl-integer-exponent-zero fl-integer-exponent-nan flonum? fl=? fl<? fl>? fl<=? fl>=?
          flinteger? flzero? flpositive? flnegative? flodd? fleven? flfinite? flinfinite? flnan? fl+
          fl- fl* fl/ flabs flnumerator fldenominator flfloor flceiling fltruncate flround flexp
          fllog flsin flcos fltan flasin flacos flatan flsqrt flexpt flonum fladjacent flcopysign
          make-flonum flinteger-fraction flexponent flinteger-exponent
          flnormalized-fraction-exponent flsign-bit flunordered? flnormalized? fldenormalized? flmax
          flmin fl+* flabsdiff flposdiff flsgn flquotient flremainder flremquo flexp2 flexp-1
          flsquare flcbrt flhypot fllog1+ fllog2 fllog10 make-fllog-base flsinh flcosh fltanh
          flasinh flacosh flatanh flgamma flloggamma flfirst-bessel flsecond-bessel flerf flerfc)
  (begin
    ;;; Constructors and accessors

    ;; The flonum nearest to a real number.
    (define (flonum number)
      (check 'flonum real? "a real number" number)
      (inexact number))

    ;; The next flonum after `x` in the direction of `y`.
    (define-primitive (fladjacent x y) %fladjacent)

    ;; A flonum with the size of `x` and the sign of `y`.
    (define-primitive (flcopysign x y) %flcopysign)

    ;; The flonum `x` times two to the power of an exact exponent.
    (define-primitive (make-flonum x exponent) %make-flonum)

    ;; Two flonums, each with the sign of `x`: its whole part and its fraction.
    (define (flinteger-fraction x)
      (check-flonums 'flinteger-fraction x)
      (let ((whole (%fltruncate x)))
        (%values whole (%flcopysign (if (%fl=? whole x) 0.0 (%fl- x whole)) x))))

    ;; The exponent of the greatest power of two that is at most the size of `x`, as a flonum.
    (define-primitive (flexponent x) %flexponent)

    ;; The result of `flexponent` as an exact integer.
    (define (flinteger-exponent x)
      (check-flonums 'flinteger-exponent x)
      (cond ((%flzero? x) fl-integer-exponent-zero)
            ((nan x) fl-integer-exponent-nan)
            ((finite x) (exact (%flexponent x)))
            (else 2147483647)))

    ;; Two values that `make-flonum` turns back into `x`: a fraction whose size is from a half up to
    ;; but excluding one, and an exact exponent.
    (define (flnormalized-fraction-exponent x)
      (check-flonums 'flnormalized-fraction-exponent x)
      (if (and (finite x) (not (%flzero? x)))
          (let ((exponent (%+ (exact (%flexponent x)) 1)))
            (%values (%make-flonum x (%negate exponent)) exponent))
          (%values x 0)))

    ;; 1 if the flonum is negative or -0.0, and otherwise 0.
    (define (flsign-bit x)
      (check-flonums 'flsign-bit x)
      (if (%flnegative? (%flcopysign 1.0 x)) 1 0))

    ;;; Predicates

    ;; Whether either flonum is NaN.
    (define (flunordered? x y)
      (check-flonums 'flunordered? x y)
      (or (nan x) (nan y)))

    (define least-normalized 2.2250738585072014e-308)

    ;; Whether the flonum is finite, and far enough from zero to have full precision.
    (define (flnormalized? x)
      (check-flonums 'flnormalized? x)
      (and (finite x) (%fl>=? (%flabs x) least-normalized)))

    ;; Whether the flonum is not zero, but too near it to have full precision.
    (define (fldenormalized? x)
      (check-flonums 'fldenormalized? x)
      (and (not (%flzero? x)) (%fl<? (%flabs x) least-normalized)))

    ;;; Arithmetic

    (define (greater x y)
      (let ((result (%flmax x y)))
        (cond ((not (nan result)) result) ((nan x) y) (else x))))

    (define (lesser x y)
      (let ((result (%flmin x y)))
        (cond ((not (nan result)) result) ((nan x) y) (else x))))

    ;; (flmax flonum ...): The greatest of the flonums, passing over NaNs. Of none, it is -inf.0.
    (define flmax (folding greater (() -inf.0) ((x) (%flmax x x))))

    ;; (flmin flonum ...): The least of the flonums, passing over NaNs. Of none, it is +inf.0.
    (define flmin (folding lesser (() +inf.0) ((x) (%flmin x x))))

    ;; x * y + z, rounded only once.
    (define-primitive (fl+* x y z) %fl+*)

    ;; The distance between two flonums.
    (define (flabsdiff x y)
      (check-flonums 'flabsdiff x y)
      (%flabs (%fl- x y)))

    ;; By how much `x` exceeds `y`, or zero if it does not.
    (define (flposdiff x y)
      (check-flonums 'flposdiff x y)
      (if (%fl<=? x y) 0.0 (%fl- x y)))

    ;; 1.0 or -1.0, with the sign of `x`.
    (define (flsgn x)
      (check-flonums 'flsgn x)
      (%flcopysign 1.0 x))

    ;; The quotient of two flonums, rounded towards zero.
    (define (flquotient dividend divisor)
      (check-flonums 'flquotient dividend divisor)
      ;; Truncating the ratio would be wrong where that was rounded up to a whole number.
      (let ((ratio (%fl/ dividend divisor))
            (multiple (%fl- dividend (%flremainder dividend divisor))))
        (if (finite ratio) (%flcopysign (%flround (%fl/ multiple divisor)) ratio) ratio)))

    ;; The remainder that `flquotient` leaves, which has the dividend's sign.
    (define-primitive (flremainder dividend divisor) %flremainder)

    ;; Two values: the remainder that the nearest whole quotient leaves, and that quotient's sign
    ;; and lowest 31 bits as an exact integer.
    (define (flremquo dividend divisor)
      (let ((rest (%flremquo dividend divisor)))
        (%values rest
                 (if (and (finite rest) (finite divisor))
                     (remainder (round (%/ (exact dividend) (exact divisor))) 2147483648)
                     0))))

    ;;; Powers and logarithms

    ;; Two raised to the power `x`.
    (define-primitive (flexp2 x) %flexp2)

    ;; One less than `flexp` of `x`, accurate even near zero.
    (define-primitive (flexp-1 x) %flexp-1)

    ;; The flonum times itself.
    (define (flsquare x)
      (check-flonums 'flsquare x)
      (%fl* x x))

    ;; The real cube root.
    (define-primitive (flcbrt x) %flcbrt)

    ;; The distance of the point (x, y) from the origin.
    (define-primitive (flhypot x y) %flhypot)

    ;; The natural logarithm of one more than `x`, accurate even near zero.
    (define-primitive (fllog1+ x) %fllog1+)

    ;; The logarithm to the base two.
    (define-primitive (fllog2 x) %fllog2)

    ;; The logarithm to the base ten.
    (define-primitive (fllog10 x) %fllog10)

    ;; A procedure that gives logarithms to the base, which must be greater than one.
    (define (make-fllog-base base)
      (unless (and (%flonum? base) (%fl>? base 1.0))
        (%wrong-type 'make-fllog-base "an inexact real number greater than one" base))
      (cond ((%fl=? base 2.0) fllog2)
            ((%fl=? base 10.0) fllog10)
            (else (let ((scale (%fllog base)))
                    (lambda (x) (%fl/ (%fllog x) scale))))))

    ;;; Hyperbolic and special functions

    ;; The hyperbolic sine.
    (define-primitive (flsinh x) %flsinh)

    ;; The hyperbolic cosine.
    (define-primitive (flcosh x) %flcosh)

    ;; The hyperbolic tangent.
    (define-primitive (fltanh x) %fltanh)

    ;; The inverse of `flsinh`.
    (define-primitive (flasinh x) %flasinh)

    ;; The inverse of `flcosh` that is not negative.
    (define-primitive (flacosh x) %flacosh)

    ;; The inverse of `fltanh`.
    (define-primitive (flatanh x) %flatanh)

    ;; The gamma function, which for a positive whole number is the factorial of the one before.
    (define-primitive (flgamma x) %flgamma)

    ;; Two flonums: the logarithm of the size of `flgamma` of `x`, and its sign as 1.0 or -1.0.
    (define (flloggamma x)
      (let ((size (%flloggamma x)))
        (%values size (if (%flnegative? (%flcopysign 1.0 x)) (gamma-sign-below-zero x) 1.0))))

    ;; The sign changes at each whole number, and is negative from -1 to -0.0.
    (define (gamma-sign-below-zero x)
      (let ((above (%flceiling x)))
        (cond ((%flzero? x) -1.0)
              ((%fl=? above x) 1.0)
              ((%flzero? (%flremainder above 2.0)) -1.0)
              (else 1.0))))

    ;; The Bessel function of the first kind, of an exact order.
    (define-primitive (flfirst-bessel order x) %flfirst-bessel)

    ;; The Bessel function of the second kind, of an exact order.
    (define-primitive (flsecond-bessel order x) %flsecond-bessel)

    ;; The error function.
    (define-primitive (flerf x) %flerf)

    ;; One less the error function, accurate even for a large `x`.
    (define-primitive (flerfc x) %flerfc)))
