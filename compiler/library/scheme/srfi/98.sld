;;; SRFI 98: environment variables, as R7RS has them.

(define-library (srfi 98)
  (import (scheme process-context))
  (export get-environment-variable get-environment-variables))
