;;; Calls between Scheme and C, and C's data, in Chez Scheme's notation. This library is the one way
;;; for a program to break memory safety.

(define-library (brolga ffi)
  (re-export (only (brolga internal primitives)
                   load-shared-object foreign-entry? foreign-entry foreign-address-name)
             (only (brolga internal ffi calls) foreign-procedure)
             (only (brolga internal ffi callbacks) foreign-callable)
             (only (brolga internal ffi callables)
                   foreign-callable-entry-point foreign-callable-code-object
                   lock-object unlock-object locked-object?)
             (only (brolga internal ffi memory)
                   foreign-alloc foreign-free foreign-sizeof foreign-errno)
             (only (brolga internal ffi accessors) foreign-ref foreign-set!)
             (only (brolga internal ffi pointers)
                   ftype-pointer-address ftype-pointer=? ftype-pointer-null?)
             (brolga internal ffi inspection)
             (only (brolga internal ffi definitions) define-ftype)
             (brolga internal ffi operators)
             (brolga internal ffi locks)))
