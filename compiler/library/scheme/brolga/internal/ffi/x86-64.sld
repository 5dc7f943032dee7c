;;; The System V convention for x86-64.

(define-library (brolga internal ffi x86-64)
  (import (scheme base)
          (only (srfi 1) every)
          (only (brolga internal ffi layouts) ftype-size)
          (brolga internal ffi parts))
  (export system-v)
  (begin
    (define (system-v) (make-convention 6 classify #f #f))

    ;; A small object goes in registers, eight bytes in each: a float register if those hold nothing
    ;; but floats. A large one, or one with a field that is not aligned, goes on the stack.
    (define (classify type)
      (if (> (ftype-size type) 16)
          'stack
          (let ((scalars (scalar-parts type)))
            (if (every aligned? scalars)
                (word-sized-parts type (lambda (offset) (only-floats? scalars offset)))
                'stack))))

    ;; C has no integers of the other sizes, and treats such bit fields as bytes.
    (define (aligned? part)
      (or (not (memv (part-size part) '(2 4 8)))
          (zero? (remainder (part-offset part) (part-size part)))))

    (define (only-floats? scalars start)
      (every (lambda (part)
               (or (part-float? part)
                   (>= (part-offset part) (+ start 8))
                   (<= (+ (part-offset part) (part-size part)) start)))
             scalars))))
