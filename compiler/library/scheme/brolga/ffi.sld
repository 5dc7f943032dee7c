;;; Calls between Scheme and C, and C's data, in Chez Scheme's notation. This library is the one way
;;; for a program to break memory safety.

(define-library (brolga ffi)
  (import (brolga internal primitives)
          (brolga internal ffi calls)
          (brolga internal ffi callbacks)
          (brolga internal ffi callables)
          (brolga internal ffi memory)
          (brolga internal ffi accessors)
          (brolga internal ffi pointers)
          (brolga internal ffi inspection)
          (brolga internal ffi definitions)
          (brolga internal ffi operators)
          (brolga internal ffi locks))
  (export load-shared-object foreign-entry? foreign-entry foreign-address-name
          foreign-procedure foreign-errno
          foreign-callable foreign-callable-entry-point foreign-callable-code-object
          lock-object unlock-object locked-object?
          foreign-alloc foreign-free foreign-sizeof foreign-ref foreign-set!
          define-ftype ftype-sizeof make-ftype-pointer ftype-&ref ftype-ref ftype-set!
          ftype-pointer? ftype-pointer-address ftype-pointer=? ftype-pointer-null?
          ftype-pointer-ftype ftype-pointer->sexpr
          ftype-init-lock! ftype-lock! ftype-spin-lock! ftype-unlock!
          ftype-locked-incr! ftype-locked-decr! ftype-guardian))
