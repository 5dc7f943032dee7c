;;; The flonum procedures on which R6RS and SRFI 144 agree. Where the mathematical result is not
;;; real, they give NaN.

(define-library (brolga internal machine-numbers flonums)
  (import (brolga internal primitives)
          (brolga internal arguments)
          (brolga internal comparison)
          (only (brolga internal numbers standard) folding))
  (export flonum? fl=? fl<? fl>? fl<=? fl>=? flinteger? flzero? flpositive? flnegative? flodd?
          fleven? flfinite? flinfinite? flnan? fl+ fl- fl* fl/ flabs flnumerator fldenominator
          flfloor flceiling fltruncate flround flexp fllog flsin flcos fltan flasin flacos flatan
          flsqrt flexpt
          ;; For the other standard libraries.
          check-flonums define-primitive finite nan)
  (begin
    (define-syntax check-flonums
      (syntax-rules ()
        ((_ who variable ...)
         (begin (check who %flonum? "an inexact real number" variable) ...))))

    ;; Defines a procedure that is just a primitive.
    (define-syntax define-primitive
      (syntax-rules ()
        ((_ (name parameter ...) primitive)
         (define-integrated name primitive (lambda (parameter ...) (primitive parameter ...))))))

    (define (finite x) (%fl<? (%flabs x) +inf.0))
    (define (nan x) (not (%fl=? x x)))
    (define (whole x) (%fl=? (%fl- x (%fltruncate x)) 0.0))

    ;;; Predicates

    ;; Whether the object is an inexact real number.
    (define-primitive (flonum? object) %flonum?)

    ;; (fl=? flonum others ...): Whether the flonums are all equal.
    (define-integrated fl=? %fl=? (comparison %fl=?))

    ;; (fl<? flonum others ...): Whether each flonum is less than the next.
    (define-integrated fl<? %fl<? (comparison %fl<?))

    ;; (fl>? flonum others ...): Whether each flonum is greater than the next.
    (define-integrated fl>? %fl>? (comparison %fl>?))

    ;; (fl<=? flonum others ...): Whether each flonum is at most the next.
    (define-integrated fl<=? %fl<=? (comparison %fl<=?))

    ;; (fl>=? flonum others ...): Whether each flonum is at least the next.
    (define-integrated fl>=? %fl>=? (comparison %fl>=?))

    ;; Whether the flonum is zero, of either sign.
    (define-primitive (flzero? x) %flzero?)

    ;; Whether the flonum is above zero.
    (define-primitive (flpositive? x) %flpositive?)

    ;; Whether the flonum is below zero, which -0.0 is not.
    (define-primitive (flnegative? x) %flnegative?)

    ;; Whether the flonum is a whole number.
    (define (flinteger? x)
      (check-flonums 'flinteger? x)
      (whole x))

    (define (even who x)
      (unless (and (%flonum? x) (whole x)) (%wrong-type who "an inexact integer" x))
      (whole (%fl* x 0.5)))

    ;; Whether the flonum, which must be a whole number, is odd.
    (define (flodd? x) (not (even 'flodd? x)))

    ;; Whether the flonum, which must be a whole number, is even.
    (define (fleven? x) (even 'fleven? x))

    ;; Whether the flonum is neither an infinity nor NaN.
    (define (flfinite? x)
      (check-flonums 'flfinite? x)
      (finite x))

    ;; Whether the flonum is one of the infinities.
    (define (flinfinite? x)
      (check-flonums 'flinfinite? x)
      (%fl=? (%flabs x) +inf.0))

    ;; Whether the flonum is NaN.
    (define (flnan? x)
      (check-flonums 'flnan? x)
      (nan x))

    ;;; Arithmetic

    ;; (fl+ flonum ...): The sum of the flonums.
    (define-integrated fl+ (fold %fl+) (folding %fl+ (() 0.0) ((x) (%fl+ x -0.0))))

    ;; (fl- flonum others ...): The first flonum less the others, or the negation of a single one.
    (define-integrated fl- (fold %fl-) (folding %fl- ((x) (%fl- -0.0 x))))

    ;; (fl* flonum ...): The product of the flonums.
    (define-integrated fl* (fold %fl*) (folding %fl* (() 1.0) ((x) (%fl* x 1.0))))

    ;; (fl/ flonum others ...): The first flonum divided by the others, or the reciprocal of a
    ;; single one.
    (define-integrated fl/ (fold %fl/) (folding %fl/ ((x) (%fl/ 1.0 x))))

    ;; The size of the flonum.
    (define-primitive (flabs x) %flabs)

    ;; The numerator of the flonum as a fraction in lowest terms. An infinity is its own.
    (define (flnumerator x)
      (check-flonums 'flnumerator x)
      (if (and (finite x) (not (whole x))) (numerator x) x))

    ;; The denominator of the flonum as a fraction in lowest terms. That of an infinity is one.
    (define (fldenominator x)
      (check-flonums 'fldenominator x)
      (cond ((finite x) (denominator x))
            ((nan x) x)
            (else 1.0)))

    ;; The greatest whole flonum that is at most `x`.
    (define-primitive (flfloor x) %flfloor)

    ;; The least whole flonum that is at least `x`.
    (define-primitive (flceiling x) %flceiling)

    ;; The flonum without its fraction.
    (define-primitive (fltruncate x) %fltruncate)

    ;; The whole flonum nearest to `x`, or the even one of two as near.
    (define-primitive (flround x) %flround)

    ;;; Functions

    ;; The square root.
    (define-primitive (flsqrt x) %flsqrt)

    ;; The base raised to the power.
    (define-primitive (flexpt base power) %flexpt)

    ;; The number e raised to the power `x`.
    (define-primitive (flexp x) %flexp)

    ;; The natural logarithm of `x`, or that to the base.
    (define-integrated fllog %fllog
      (case-lambda
        ((x) (%fllog x))
        ((x base) (%fl/ (%fllog x) (%fllog base)))))

    ;; The sine of an angle in radians.
    (define-primitive (flsin angle) %flsin)

    ;; The cosine of an angle in radians.
    (define-primitive (flcos angle) %flcos)

    ;; The tangent of an angle in radians.
    (define-primitive (fltan angle) %fltan)

    ;; The angle from -pi/2 to pi/2 whose sine is `x`.
    (define-primitive (flasin x) %flasin)

    ;; The angle from zero to pi whose cosine is `x`.
    (define-primitive (flacos x) %flacos)

    ;; The angle from -pi/2 to pi/2 whose tangent is `x`, or the direction of the point (x, y).
    (define-integrated flatan %flatan
      (case-lambda
        ((x) (%flatan x))
        ((y x) (check-flonums 'flatan y x) (%flatan2 y x))))))
