;;; One `define-record-type` for both standards, for files that import neither.

(define-library (brolga internal records either)
  (import (rename (brolga internal primitives) (define-record-type define-r7rs-record-type))
          (rename (rnrs records syntactic) (define-record-type define-r6rs-record-type)))
  (export define-record-type)
  (begin
    ;; (define-record-type name (constructor field ...) predicate (field accessor [modifier]) ...)
    ;; (define-record-type name (fields field ...) clause ...): Defines a record type and its
    ;; procedures, in R7RS's form or in R6RS's. Only R7RS's has a third operand that is not a list.
    (define-syntax define-record-type
      (syntax-rules ()
        ((_ name first (keyword . parts) . clauses)
         (define-r6rs-record-type name first (keyword . parts) . clauses))
        ((_ name constructor predicate . fields)
         (define-r7rs-record-type name constructor predicate . fields))
        ((_ . name-and-clauses)
         (define-r6rs-record-type . name-and-clauses))))))
