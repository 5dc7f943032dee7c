;;; Promises.

(define-library (scheme lazy)
  (import (brolga internal lazy))
  (export delay delay-force force make-promise promise?))
