;;; R6RS's arithmetic on flonums alone.

(define-library (rnrs arithmetic flonums)
  (import (brolga internal primitives)
          (brolga internal arguments)
          (brolga internal machine-numbers flonums)
          (only (brolga internal numbers standard) folding)
          (only (brolga internal conditions types) &implementation-restriction)
          (only (brolga internal conditions objects) has-component?))
  (export flonum? real->flonum fixnum->flonum fl=? fl<? fl>? fl<=? fl>=? flinteger? flzero?
          flpositive? flnegative? flodd? fleven? flfinite? flinfinite? flnan? flmax flmin fl+ fl-
          fl* fl/ flabs fldiv flmod fldiv-and-mod fldiv0 flmod0 fldiv0-and-mod0 flnumerator
          fldenominator flfloor flceiling fltruncate flround flexp fllog flsin flcos fltan flasin
          flacos flatan flsqrt flexpt &no-infinities make-no-infinities-violation
          no-infinities-violation? &no-nans make-no-nans-violation no-nans-violation?)
  (begin
    ;; The flonum nearest to a real number.
    (define (real->flonum x)
      (check 'real->flonum real? "a real number" x)
      (inexact x))

    ;; The flonum nearest to a fixnum.
    (define-primitive (fixnum->flonum fixnum) %fixnum->flonum)

    ;; (flmax flonum others ...): The greatest of one or more flonums, or NaN if any is.
    (define-integrated flmax (fold %flmax) (folding %flmax ((x) (%flmax x x))))

    ;; (flmin flonum others ...): The least of one or more flonums, or NaN if any is.
    (define-integrated flmin (fold %flmin) (folding %flmin ((x) (%flmin x x))))

    ;;; Division

    ;; Adding zero turns -0.0 into 0.0.
    (define (euclidean-mod dividend divisor)
      (let ((remainder (%flremainder dividend divisor)))
        (%fl+ remainder (if (%flnegative? remainder) (%flabs divisor) 0.0))))

    (define (balanced-mod dividend divisor)
      (let ((remainder (%flremainder dividend divisor))
            (size (%flabs divisor)))
        (cond ((%fl>=? (%fl* remainder 2.0) size) (%fl- remainder size))
              ((%fl<? (%fl* remainder 2.0) (%fl- 0.0 size)) (%fl+ remainder size))
              (else (%fl+ remainder 0.0)))))

    (define (quotient-leaving remainder dividend divisor)
      (%flround (%fl/ (%fl- dividend remainder) divisor)))

    ;; The whole quotient that leaves the least remainder that is not negative.
    (define (fldiv dividend divisor)
      (check-flonums 'fldiv dividend divisor)
      (quotient-leaving (euclidean-mod dividend divisor) dividend divisor))

    ;; The remainder from zero up to but excluding the divisor's size.
    (define (flmod dividend divisor)
      (check-flonums 'flmod dividend divisor)
      (euclidean-mod dividend divisor))

    ;; The results of both `fldiv` and `flmod`.
    (define (fldiv-and-mod dividend divisor)
      (check-flonums 'fldiv-and-mod dividend divisor)
      (let ((remainder (euclidean-mod dividend divisor)))
        (%values (quotient-leaving remainder dividend divisor) remainder)))

    ;; The whole quotient that leaves the remainder nearest zero, or the negative one of two as
    ;; near.
    (define (fldiv0 dividend divisor)
      (check-flonums 'fldiv0 dividend divisor)
      (quotient-leaving (balanced-mod dividend divisor) dividend divisor))

    ;; The remainder from minus half the divisor's size up to but excluding plus half of it.
    (define (flmod0 dividend divisor)
      (check-flonums 'flmod0 dividend divisor)
      (balanced-mod dividend divisor))

    ;; The results of both `fldiv0` and `flmod0`.
    (define (fldiv0-and-mod0 dividend divisor)
      (check-flonums 'fldiv0-and-mod0 dividend divisor)
      (let ((remainder (balanced-mod dividend divisor)))
        (%values (quotient-leaving remainder dividend divisor) remainder)))

    ;;; Conditions, which Brolga itself has no cause to raise

    ;; The condition of an implementation that has no infinities.
    (define &no-infinities
      (%make-record-type-descriptor
       '&no-infinities &implementation-restriction '&no-infinities #f #f '#()))

    ;; A new condition of the type &no-infinities.
    (define (make-no-infinities-violation) (%make-record &no-infinities))

    ;; Whether the object is a condition of the type &no-infinities.
    (define (no-infinities-violation? object) (has-component? object &no-infinities))

    ;; The condition of an implementation that has no NaNs.
    (define &no-nans
      (%make-record-type-descriptor '&no-nans &implementation-restriction '&no-nans #f #f '#()))

    ;; A new condition of the type &no-nans.
    (define (make-no-nans-violation) (%make-record &no-nans))

    ;; Whether the object is a condition of the type &no-nans.
    (define (no-nans-violation? object) (has-component? object &no-nans))))
