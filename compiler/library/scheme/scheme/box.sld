;;; The name that R7RS-large gives to SRFI 111.

(define-library (scheme box)
  (import (srfi 111))
  (export box box? unbox set-box!))
