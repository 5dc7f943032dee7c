;;; What the lines of `grammar/foreign.txt` use.

(define-library (foreign-prelude)
  (import (scheme base) (brolga ffi))
  (export Division Cell new-cell shared-cell (rename foreign-callable-entry-point entry-of))
  (begin
    (define-ftype Division (struct (quotient long) (remainder long)))

    (define-ftype Cell
      (struct (wide long)
              (small integer-8)
              (flags (bits (low signed 5) (high unsigned 11)))
              (swapped (endian big int))
              (real double)
              (single float)
              (items (array 4 short))
              (division Division)
              (next (* Cell))))

    (define (new-cell)
      ((foreign-procedure "calloc" (size_t size_t) (* Cell)) 1 (ftype-sizeof Cell)))

    (define shared-cell (new-cell))))
