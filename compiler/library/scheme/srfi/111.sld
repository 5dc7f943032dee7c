;;; SRFI 111: boxes, which hold one mutable value.

(define-library (srfi 111)
  (import (brolga internal primitives))
  (export box box? unbox set-box!)
  (begin
    (define-record-type <box>
      (box value)
      box?
      (value unbox set-box!))))
