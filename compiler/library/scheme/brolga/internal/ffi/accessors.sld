;;; `foreign-ref` and `foreign-set!`. They act as procedures, but are keywords so that a quoted type
;;; can become a single load or store.

(define-library (brolga internal ffi accessors)
  (import (scheme base)
          (only (rnrs syntax-case) syntax-case syntax quasisyntax unsyntax syntax->datum)
          (only (brolga internal ffi scalars) find-storable-scalar)
          (only (brolga internal ffi values) checked-address)
          (only (brolga internal ffi memory) load-by-name store-by-name! checked-offset)
          (only (brolga internal ffi conversions) code-to-load code-to-store))
  (export foreign-ref foreign-set!)
  (begin
    (define (named-scalar type) (find-storable-scalar (syntax->datum type)))

    ;; (foreign-ref type address offset): Reads a value from memory, `offset` bytes past the
    ;; address. The type is a symbol such as `int`, `double` or `void*`.
    (define-syntax foreign-ref
      (lambda (form)
        (syntax-case form (quote)
          ((_ 'type address offset)
           (named-scalar #'type)
           #`(let ((base address) (distance offset))
               #,(code-to-load (named-scalar #'type) #f 'foreign-ref
                               #'(checked-address 'foreign-ref base)
                               #'(checked-offset 'foreign-ref distance))))
          ((_ . operands) #'(load-by-name . operands))
          (_ #'load-by-name))))

    ;; (foreign-set! type address offset value): Writes a value to memory, `offset` bytes past the
    ;; address. The type is a symbol such as `int`, `double` or `void*`.
    (define-syntax foreign-set!
      (lambda (form)
        (syntax-case form (quote)
          ((_ 'type address offset expression)
           (named-scalar #'type)
           #`(let ((base address) (distance offset) (value expression))
               #,(code-to-store (named-scalar #'type) #f 'foreign-set!
                                #'(checked-address 'foreign-set! base)
                                #'(checked-offset 'foreign-set! distance)
                                #'value)))
          ((_ . operands) #'(store-by-name! . operands))
          (_ #'store-by-name!))))))
