;;; The AAPCS64 convention for AArch64, as Linux has it.

(define-library (brolga internal ffi aarch64)
  (import (scheme base)
          (only (srfi 1) every any iota)
          (only (brolga internal ffi layouts) ftype-size)
          (brolga internal ffi parts))
  (export aapcs64)
  (begin
    (define (aapcs64) (make-convention 8 classify #t #t))

    (define (classify type)
      (cond ((homogeneous-floats type))
            ((> (ftype-size type) 16) 'reference)
            (else (word-sized-parts type (lambda (offset) #f)))))

    ;; An object that is filled by up to four floats of one size has a register for each. Gives
    ;; those parts, or #f.
    (define (homogeneous-floats type)
      (let ((scalars (if (<= (ftype-size type) 32) (scalar-parts type) '())))
        (and (pair? scalars)
             (let* ((size (part-size (car scalars)))
                    (offsets (iota (quotient (ftype-size type) size) 0 size)))
               (define (alike? part) (and (part-float? part) (= (part-size part) size)))
               (define (filled? offset) (any (lambda (part) (= (part-offset part) offset)) scalars))
               (and (every alike? scalars)
                    (<= (length offsets) 4)
                    (every filled? offsets)
                    (map (lambda (offset) (make-part #t offset size)) offsets))))))))
