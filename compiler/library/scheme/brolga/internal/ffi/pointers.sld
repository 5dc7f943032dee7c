;;; Ftype pointers as they are when the program runs: an address, and a tag for the type there.
;;;
;;; The tag of a scalar type is its name, or a list of that if it is big-endian. Any other type has
;;; a descriptor.

(define-library (brolga internal ffi pointers)
  (import (brolga internal primitives)
          (brolga internal arguments)
          (prefix (rnrs records syntactic) r6rs:)
          (only (brolga internal ffi values) check-large-integer as-unsigned))
  (export ftype-pointer-address ftype-pointer=? ftype-pointer-null?
          make-pointer pointer? pointer-tag check-pointer points-to? address-as as-address
          make-descriptor descriptor? descriptor-source descriptor-layout descriptor-references)
  (begin
    (define-record-type ftype-pointer
      (make-pointer type address)
      pointer?
      (type pointer-tag)
      (address pointer-address))

    ;; All that a descriptor shows when it is printed.
    (r6rs:define-record-type printed (r6rs:fields name))

    ;; Each field is a thunk, so that definitions may refer to each other in any order.
    (r6rs:define-record-type (ftype make-descriptor descriptor?)
      (r6rs:parent printed)
      (r6rs:opaque #t)
      (r6rs:fields
       ;; A literal pair of the type's source and its layout. Since that is one object however often
       ;; a local definition is evaluated, it is also the type's identity.
       (r6rs:immutable details descriptor-details)
       ;; The tag of the first field or element, whose subtype this is, or #f.
       (r6rs:immutable supertype descriptor-parent)
       ;; A vector of the tags that the layout mentions by number.
       (r6rs:immutable references descriptor-reference-thunk)))

    (define (details-of descriptor) ((descriptor-details descriptor)))
    (define (descriptor-source descriptor) (car (details-of descriptor)))
    (define (descriptor-layout descriptor) (cdr (details-of descriptor)))
    (define (descriptor-references descriptor) ((descriptor-reference-thunk descriptor)))

    (define (subtype? tag wanted)
      (cond ((descriptor? tag)
             (or (and (descriptor? wanted) (eq? (details-of tag) (details-of wanted)))
                 (subtype? ((descriptor-parent tag)) wanted)))
            (else (equal? tag wanted))))

    (define (points-to? wanted object)
      (and (pointer? object)
           (or (eq? (pointer-tag object) wanted) (subtype? (pointer-tag object) wanted))))

    ;; The address in an ftype pointer, which must be one to the wanted type or a subtype.
    (define-syntax address-as
      (syntax-rules ()
        ((_ who wanted expected expression)
         (let ((object expression))
           (unless (and (pointer? object) (eq? (pointer-tag object) wanted))
             (rarely (unless (points-to? wanted object) (%wrong-type who expected object))))
           (pointer-address object)))))

    ;; Any 64-bit integer, as an unsigned one.
    (define-syntax as-address
      (syntax-rules ()
        ((_ who expression)
         (let ((number expression))
           (if (and (%fixnum? number) (%>= number 0))
               number
               (rarely (unusual-address who number)))))))

    (define (unusual-address who number)
      (check-large-integer who " for an address" number)
      (as-unsigned number #x10000000000000000))

    (define-syntax check-pointer
      (syntax-rules ()
        ((_ who variable) (check who pointer? "an ftype pointer" variable))))

    ;; The address that an ftype pointer holds, as an exact integer.
    (define (ftype-pointer-address pointer)
      (check-pointer 'ftype-pointer-address pointer)
      (pointer-address pointer))

    ;; Tells whether two ftype pointers hold the same address, whatever their types.
    (define (ftype-pointer=? one other)
      (check-pointer 'ftype-pointer=? one)
      (check-pointer 'ftype-pointer=? other)
      (eqv? (pointer-address one) (pointer-address other)))

    ;; Tells whether an ftype pointer holds the address zero.
    (define (ftype-pointer-null? pointer)
      (check-pointer 'ftype-pointer-null? pointer)
      (eq? (pointer-address pointer) 0))))
