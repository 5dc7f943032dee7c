;;; SRFI 111: boxes, which hold one mutable value.

(define-library (srfi 111)
  (import (brolga internal primitives))
  (export box box? unbox set-box!)
  (begin
    (define-record-type <box>
      ;; A new box, which holds one value that can be replaced.
      (box value)
      ;; Whether the object is a box.
      box?
      ;; The one value that the box holds.
      (value unbox set-box!))))
