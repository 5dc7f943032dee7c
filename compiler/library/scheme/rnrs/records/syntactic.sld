;;; R6RS's syntactic record layer.
;;;
;;; The expander does the work.

(define-library (rnrs records syntactic)
  (import (brolga internal primitives)
          (only (rnrs records procedural) make-record-constructor-descriptor record-constructor))
  (export define-record-type record-type-descriptor record-constructor-descriptor
          (rename %fields fields) (rename %mutable mutable) (rename %immutable immutable)
          (rename %parent parent) (rename %protocol protocol) (rename %sealed sealed)
          (rename %opaque opaque) (rename %nongenerative nongenerative)
          (rename %parent-rtd parent-rtd))
  (begin
    ;; (define-record-type name clause ...) (define-record-type (name constructor predicate) clause
    ;; ...): Defines a record type with its constructor, predicate and the procedures of its fields,
    ;; as in (define-record-type point (fields x (mutable y))). The other clauses are `parent`,
    ;; `protocol`, `sealed`, `opaque`, `nongenerative` and `parent-rtd`.
    (define-syntax define-record-type
      (syntax-rules ()
        ((_ . name-and-clauses)
         (%define-record-type make-record-constructor-descriptor record-constructor
                              . name-and-clauses))))))
