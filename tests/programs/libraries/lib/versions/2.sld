(define-library (versions 2)
  (import (scheme base))
  (export version)
  (begin (define version 'two)))
