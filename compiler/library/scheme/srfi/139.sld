;;; SRFI 139: syntax parameters. Any macro can be one.

(define-library (srfi 139)
  (import (brolga internal primitives))
  (export (rename define-syntax define-syntax-parameter) syntax-parameterize))
