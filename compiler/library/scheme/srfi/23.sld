;;; SRFI 23: reporting errors, as R7RS does.

(define-library (srfi 23)
  (import (scheme base))
  (export error))
