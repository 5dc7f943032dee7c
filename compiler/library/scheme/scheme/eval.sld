;;; Evaluating data as code.

(define-library (scheme eval)
  (import (brolga internal eval))
  (export environment eval))
