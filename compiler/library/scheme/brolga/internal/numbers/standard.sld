;;; The numeric procedures that are not primitives: those of many arguments or several results.

(define-library (brolga internal numbers standard)
  (import (brolga internal primitives)
          (brolga internal arguments)
          (brolga internal comparison))
  (export + - * / = < > <= >= complex? min max square expt gcd lcm
          floor/ floor-quotient floor-remainder truncate/ truncate-quotient truncate-remainder
          exact-integer-sqrt rationalize log atan number->string string->number
          (rename exact inexact->exact) (rename inexact exact->inexact)
          ;; For the other standard libraries.
          folding)
  (begin
    ;; A procedure with the given clauses that also combines two or more arguments, leftwards.
    (define-syntax folding
      (syntax-rules ()
        ((_ combine clause ...)
         (case-lambda
           ((a b) (combine a b))
           clause ...
           ((a b c) (combine (combine a b) c))
           ((a . others)
            (let loop ((result a) (others others))
              (if (null? others) result (loop (combine result (car others)) (cdr others)))))))))

    (define (checked-number who z)
      (if (number? z) z (%wrong-type who "a number" z)))

    (define (checked-real who x)
      (if (real? x) x (%wrong-type who "a real number" x)))

    ;; (+ number ...): The sum of the numbers.
    (define-integrated + (fold %+) (folding %+ (() 0) ((z) (checked-number '+ z))))

    ;; (* number ...): The product of the numbers.
    (define-integrated * (fold %*) (folding %* (() 1) ((z) (checked-number '* z))))

    ;; (- number others ...): The first number less each of the others, or the negation of a single
    ;; one.
    (define-integrated - (fold %-) (folding %- ((z) (%negate z))))

    ;; (/ number others ...): The first number divided by each of the others, or the reciprocal of a
    ;; single one.
    (define-integrated / (fold %/) (folding %/ ((z) (%/ 1 z))))

    ;; (= number others ...): Whether all the numbers are equal.
    (define-integrated = %= (comparison %=))

    ;; (< number others ...): Whether each number is less than the next.
    (define-integrated < %< (comparison %<))

    ;; (> number others ...): Whether each number is greater than the next.
    (define-integrated > %> (comparison %>))

    ;; (<= number others ...): Whether no number is greater than the next.
    (define-integrated <= %<= (comparison %<=))

    ;; (>= number others ...): Whether no number is less than the next.
    (define-integrated >= %>= (comparison %>=))

    ;; Whether the object is a number of any kind.
    (define (complex? x) (number? x))

    ;; The number times itself.
    (define (square z)
      (if (or (%fixnum? z) (%flonum? z)) (%* z z) (%* (checked-number 'square z) z)))

    ;; The base to the power, which is exact if the base is exact and the power an exact integer.
    (define (expt base power)
      ;; Programs write (expt x 2) for a square, and that deserves inline code.
      (if (and (eq? power 2) (or (%fixnum? base) (%flonum? base)))
          (%* base base)
          (%expt base power)))

    ;; (min number others ...): The least of the numbers. It is inexact if any of them is.
    (define-integrated min (fold %min) (folding %min ((x) (checked-real 'min x))))

    ;; (max number others ...): The greatest of the numbers. It is inexact if any of them is.
    (define-integrated max (fold %max) (folding %max ((x) (checked-real 'max x))))

    ;; (gcd integer ...): The greatest common divisor of the integers.
    (define gcd (folding %gcd (() 0) ((n) (%gcd n 0))))

    ;; (lcm integer ...): The least common multiple of the integers.
    (define lcm (folding %lcm (() 1) ((n) (%lcm n 1))))

    (define (both-results pair) (%values (car pair) (cdr pair)))

    ;; The fast path takes fixnums and a divisor that is not zero, and is made of
    ;; inlined primitives.
    (define-syntax define-division
      (syntax-rules ()
        ((_ (name n d) fast general)
         (define (name n d)
           (if (and (%fixnum? n) (%fixnum? d) (not (eq? d 0))) fast (rarely general))))))

    ;; (truncate-quotient dividend divisor): The quotient rounded towards zero.
    (define-division (truncate-quotient n d) (quotient n d) (%truncate-quotient n d))

    ;; (truncate-remainder dividend divisor): The remainder that has the dividend's sign.
    (define-division (truncate-remainder n d) (remainder n d) (%truncate-remainder n d))

    ;; (floor-quotient dividend divisor): The quotient rounded down.
    (define-division (floor-quotient n d) (quotient (%- n (modulo n d)) d) (%floor-quotient n d))

    ;; (floor-remainder dividend divisor): The remainder that has the divisor's sign.
    (define-division (floor-remainder n d) (modulo n d) (%floor-remainder n d))

    ;; (truncate/ dividend divisor): The quotient rounded towards zero, and the remainder that it
    ;; leaves.
    (define-division (truncate/ n d)
      (%values (quotient n d) (remainder n d))
      (both-results (%truncate/ n d)))

    ;; (floor/ dividend divisor): The quotient rounded down, and the remainder that it leaves.
    (define-division (floor/ n d)
      (let ((rest (modulo n d))) (%values (quotient (%- n rest) d) rest))
      (both-results (%floor/ n d)))

    ;; The greatest integer whose square is at most `k`, and what that square leaves of `k`.
    (define (exact-integer-sqrt k)
      ;; Below 2^52, rounding cannot carry a double's root up to the next integer.
      (if (and (%fixnum? k) (%>= k 0) (%< k #x10000000000000))
          (let ((root (exact (floor (sqrt (inexact k))))))
            (%values root (%- k (%* root root))))
          (both-results (%exact-integer-sqrt k))))

    ;; Follows the continued fractions of both ends while they agree. The ends are exact
    ;; and positive.
    (define (simplest-between low high)
      (let ((whole (floor low)))
        (cond ((= whole low) whole)
              ((<= (+ whole 1) high) (+ whole 1))
              (else (+ whole (/ (simplest-between (/ (- high whole)) (/ (- low whole)))))))))

    ;; The simplest rational number that differs from `x` by at most the tolerance.
    (define (rationalize x tolerance)
      (check 'rationalize real? "a real number" x)
      (check 'rationalize real? "a real number" tolerance)
      (cond ((or (nan? x) (nan? tolerance)) +nan.0)
            ((infinite? tolerance) (if (infinite? x) +nan.0 0.0))
            ((infinite? x) x)
            (else
             (let* ((size (abs (exact x)))
                    (slack (abs (exact tolerance)))
                    (best (if (<= size slack) 0 (simplest-between (- size slack) (+ size slack))))
                    (signed (if (negative? x) (- best) best)))
               (if (and (exact? x) (exact? tolerance)) signed (inexact signed))))))

    ;; The natural logarithm of `z`, or that to the base.
    (define-integrated log %log
      (case-lambda
        ((z) (%log z))
        ((z base) (%log-base z base))))

    ;; The arctangent of `z`, or the angle of the point at `x` and `y`.
    (define-integrated atan %atan
      (case-lambda
        ((z) (%atan z))
        ((y x) (%atan2 y x))))

    ;; The text of a number, in a radix from 2 to 36, or in decimal.
    (define number->string
      (case-lambda
        ((z) (%number->string z 10))
        ((z radix) (%number->string z radix))))

    ;; The number that the text spells, in a radix from 2 to 36 or in decimal, or else #f.
    (define string->number
      (case-lambda
        ((text) (%string->number text 10))
        ((text radix) (%string->number text radix))))))
