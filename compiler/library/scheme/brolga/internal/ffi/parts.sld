;;; The terms in which each target describes its convention for calling C.

(define-library (brolga internal ffi parts)
  (import (scheme base)
          (only (brolga internal ffi scalars) float-scalar?)
          (brolga internal ffi layouts))
  (export make-convention word-register-count classifier uses-up-registers? result-address-register?
          make-part part-float? part-offset part-size scalar-parts word-sized-parts)
  (begin
    (define-record-type convention
      (make-convention word-register-count classifier uses-up-registers? result-address-register?)
      convention?
      (word-register-count word-register-count)
      ;; Given an ftype that is passed by value, gives its parts, each of which takes a register.
      ;; Or it gives `stack`, or `reference` if the address of a copy is passed in its place.
      (classifier classifier)
      ;; Whether an argument that has too many parts for the registers that are left keeps later
      ;; arguments out of them.
      (uses-up-registers? uses-up-registers?)
      ;; Whether the address for a large result has a register of its own, or is the first argument.
      (result-address-register? result-address-register?))

    ;; Some bytes of an object.
    (define-record-type part
      (make-part float? offset size)
      part?
      (float? part-float?)
      (offset part-offset)
      (size part-size))

    ;; A part for each scalar, pointer and set of bit fields in a small ftype.
    (define (scalar-parts type)
      (let parts-at ((type type) (offset 0))
        (define (of-field field) (parts-at (field-type field) (+ offset (field-offset field))))
        (case (if (zero? (ftype-size type)) 'empty (ftype-kind type))
          ((empty) '())
          ((struct union) (apply append (map of-field (ftype-fields type))))
          ((array)
           (let ((element (ftype-element type)))
             (do ((start 0 (+ start (ftype-size element)))
                  (parts '() (append parts (parts-at element (+ offset start)))))
                 ((= start (ftype-size type)) parts))))
          ((scalar) (list (make-part (float-scalar? (ftype-scalar type)) offset (ftype-size type))))
          (else (list (make-part #f offset (ftype-size type)))))))

    ;; Cuts an ftype into eight bytes at a time. `float?` is asked about the offset of each.
    (define (word-sized-parts type float?)
      (let from ((offset 0))
        (if (>= offset (ftype-size type))
            '()
            (cons (make-part (float? offset) offset (min 8 (- (ftype-size type) offset)))
                  (from (+ offset 8))))))))
