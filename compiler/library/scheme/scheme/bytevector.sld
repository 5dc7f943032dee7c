;;; Bytevectors: R6RS's library, under its name in R7RS-large.

(define-library (scheme bytevector)
  (re-export (rnrs bytevectors)))
