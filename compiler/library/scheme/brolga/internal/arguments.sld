;;; How standard procedures check their arguments and supply defaults. In each check, `who` is the
;;; symbol that an error blames.

(define-library (brolga internal arguments)
  (import (brolga internal primitives))
  (export check check-procedure check-count check-index rarely
          define-with-range vector-end bytevector-end)
  (begin
    (define-syntax check
      (syntax-rules ()
        ((_ who acceptable? expected variable)
         (unless (acceptable? variable) (%wrong-type who expected variable)))))

    (define-syntax check-procedure
      (syntax-rules ()
        ((_ who variable ...)
         (begin (check who procedure? "a procedure" variable) ...))))

    ;; For a whole branch. A loop then keeps its values in registers, even if that branch makes
    ;; calls.
    (define-syntax rarely
      (syntax-rules ()
        ((_ expression) (begin (%rarely) expression))))

    (define (check-count who count)
      (unless (and (%fixnum? count) (%>= count 0))
        (%wrong-type who "a small non-negative exact integer" count)))

    ;; `high` is the first index that is too great.
    (define (check-index who index low high)
      (unless (and (%fixnum? index) (%<= low index) (%< index high))
        (%out-of-range who index low high)))

    ;; The default for an `end` argument. Whoever gets it reports a wrong type.
    (define (vector-end x) (if (vector? x) (vector-length x) 0))
    (define (bytevector-end x) (if (bytevector? x) (bytevector-length x) 0))

    ;; Defines a procedure that passes its arguments, then a start and an end, to an operator.
    (define-syntax define-with-range
      (syntax-rules ()
        ((_ (name argument ...) operator default-end)
         (define name
           (case-lambda
             ((argument ...) (operator argument ... 0 default-end))
             ((argument ... start) (operator argument ... start default-end))
             ((argument ... start end) (operator argument ... start end)))))))))
