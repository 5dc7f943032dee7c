;;; Chez Scheme's older and shorter names for arithmetic on fixnums and flonums, and its vectors of
;;; fixnums, which are the s64vectors of SRFI 4.

(define-library (brolga internal chez machine-numbers)
  (import (brolga internal primitives)
          (brolga internal arguments)
          (only (brolga internal numbers standard) folding)
          (brolga internal machine-numbers fixnums)
          (only (brolga internal machine-numbers flonums) check-flonums fl=? fl<? fl>? fl<=? fl>=?)
          (only (rnrs arithmetic fixnums) greatest-fixnum least-fixnum)
          (only (srfi 143) fxabs fxremainder)
          (only (srfi 160 base)
                make-s64vector s64vector? s64vector-length s64vector-ref s64vector-set!
                s64vector->list list->s64vector))
  (export (rename fx=? fx=) (rename fx<? fx<) (rename fx>? fx>) (rename fx<=? fx<=)
          (rename fx>=? fx>=) (rename fl=? fl=) (rename fl<? fl<) (rename fl>? fl>)
          (rename fl<=? fl<=) (rename fl>=? fl>=)
          (rename greatest-fixnum most-positive-fixnum) (rename least-fixnum most-negative-fixnum)
          fx1+ fx1- fx/ (rename fx/ fxquotient) fxremainder fxmodulo fxabs
          fxnonnegative? fxnonpositive? flnonnegative? flnonpositive? flonum->fixnum
          (rename fxand fxlogand) (rename fxior fxlogior) (rename fxior fxlogor)
          (rename fxxor fxlogxor) (rename fxnot fxlognot) fxlogtest fxlogbit? fxlogbit0 fxlogbit1
          (rename fxarithmetic-shift-left fxsll) (rename fxarithmetic-shift-right fxsra) fxsrl
          (rename s64vector? fxvector?) fxvector make-fxvector fxvector-length fxvector-ref
          fxvector-set! fxvector-fill! fxvector-copy fxvector->list list->fxvector)
  (begin
    ;; Gives the fixnum that is one greater.
    (define (fx1+ fixnum) (%fx+ fixnum 1))

    ;; Gives the fixnum that is one less.
    (define (fx1- fixnum) (%fx- fixnum 1))

    ;; (fx/ fixnum others ...): Divides the first fixnum by the others, or 1 by a single one,
    ;; rounding towards zero.
    (define fx/ (folding %fxquotient ((fixnum) (%fxquotient 1 fixnum))))

    ;; Gives the remainder that has the divisor's sign.
    (define (fxmodulo dividend divisor)
      (check-fixnums 'fxmodulo dividend divisor)
      (when (eq? divisor 0) (%wrong-type 'fxmodulo "a divisor other than zero" divisor))
      (modulo dividend divisor))

    ;; Tells whether a fixnum is zero or more.
    (define (fxnonnegative? fixnum)
      (check-fixnums 'fxnonnegative? fixnum)
      (%>= fixnum 0))

    ;; Tells whether a fixnum is zero or less.
    (define (fxnonpositive? fixnum)
      (check-fixnums 'fxnonpositive? fixnum)
      (%<= fixnum 0))

    ;; Tells whether a flonum is zero or more.
    (define (flnonnegative? flonum)
      (check-flonums 'flnonnegative? flonum)
      (%>= flonum 0.0))

    ;; Tells whether a flonum is zero or less.
    (define (flnonpositive? flonum)
      (check-flonums 'flnonpositive? flonum)
      (%<= flonum 0.0))

    ;; Gives a flonum's whole part as a fixnum.
    (define (flonum->fixnum flonum)
      (check-flonums 'flonum->fixnum flonum)
      (unless (and (%<= -1152921504606846976.0 flonum) (%< flonum 1152921504606846976.0))
        (%wrong-type 'flonum->fixnum "a flonum within the range of fixnums" flonum))
      (exact (truncate flonum)))

    ;;; Bits

    ;; Tells whether two fixnums have a one bit in common.
    (define (fxlogtest fixnum other)
      (check-fixnums 'fxlogtest fixnum other)
      (not (eq? (%fxand fixnum other) 0)))

    ;; Tells whether the bit at an index is a one. Past the fixnum's width, every bit is its sign.
    (define (fxlogbit? index fixnum)
      (check-count 'fxlogbit? index)
      (check-fixnums 'fxlogbit? fixnum)
      (if (%< index fx-width) (bit-at fixnum index) (negative? fixnum)))

    (define (changed-bit who index fixnum set?)
      (check-index who index 0 (%- fx-width 1))
      (check-fixnums who fixnum)
      (with-bit fixnum index set?))

    ;; Gives a fixnum with one bit cleared.
    (define (fxlogbit0 index fixnum) (changed-bit 'fxlogbit0 index fixnum #f))

    ;; Gives a fixnum with one bit set.
    (define (fxlogbit1 index fixnum) (changed-bit 'fxlogbit1 index fixnum #t))

    ;; Shifts a fixnum right by `count` bits, with zeros coming in at the top.
    (define (fxsrl fixnum count)
      (check-fixnums 'fxsrl fixnum)
      (check-index 'fxsrl count 0 (%+ fx-width 1))
      (if (eq? count 0)
          fixnum
          (%fxarithmetic-shift-right (%fxand (%fxarithmetic-shift-right fixnum 1) fx-greatest)
                                     (%- count 1))))

    ;;; Vectors of fixnums

    (define-syntax check-fxvector
      (syntax-rules () ((_ who items) (check who s64vector? "an fxvector" items))))

    (define (from-list who fixnums)
      (check who list? "a list" fixnums)
      (do ((rest fixnums (cdr rest))) ((null? rest) (list->s64vector fixnums))
        (let ((item (car rest))) (check-fixnums who item))))

    ;; Makes an fxvector of the given fixnums.
    (define (fxvector . fixnums) (from-list 'fxvector fixnums))

    ;; Makes an fxvector of a list's fixnums.
    (define (list->fxvector fixnums) (from-list 'list->fxvector fixnums))

    ;; Makes an fxvector whose elements are all `fill`, or 0 if that is left out.
    (define make-fxvector
      (case-lambda
        ((length) (make-fxvector length 0))
        ((length fill)
         (check-count 'make-fxvector length)
         (check-fixnums 'make-fxvector fill)
         (make-s64vector length fill))))

    ;; Gives the number of elements in an fxvector.
    (define (fxvector-length fxvector)
      (check-fxvector 'fxvector-length fxvector)
      (s64vector-length fxvector))

    ;; Gives the element at an index of an fxvector.
    (define (fxvector-ref fxvector index)
      (check-fxvector 'fxvector-ref fxvector)
      (check-index 'fxvector-ref index 0 (s64vector-length fxvector))
      (s64vector-ref fxvector index))

    ;; Stores a fixnum at an index of an fxvector.
    (define (fxvector-set! fxvector index fixnum)
      (check-fxvector 'fxvector-set! fxvector)
      (check-index 'fxvector-set! index 0 (s64vector-length fxvector))
      (check-fixnums 'fxvector-set! fixnum)
      (s64vector-set! fxvector index fixnum))

    ;; Stores a fixnum at every index of an fxvector.
    (define (fxvector-fill! fxvector fixnum)
      (check-fxvector 'fxvector-fill! fxvector)
      (check-fixnums 'fxvector-fill! fixnum)
      (do ((i 0 (%+ i 1))) ((%>= i (s64vector-length fxvector)))
        (s64vector-set! fxvector i fixnum)))

    ;; Makes a new fxvector with the same elements.
    (define (fxvector-copy fxvector)
      (check-fxvector 'fxvector-copy fxvector)
      (do ((copy (make-s64vector (s64vector-length fxvector) 0))
           (i 0 (%+ i 1)))
          ((%>= i (s64vector-length fxvector)) copy)
        (s64vector-set! copy i (s64vector-ref fxvector i))))

    ;; Gives a list of an fxvector's elements.
    (define (fxvector->list fxvector)
      (check-fxvector 'fxvector->list fxvector)
      (s64vector->list fxvector))))
