;;; Chez Scheme's ways to run other code, and to ask what it runs on.

(define-library (brolga internal chez process)
  (import (brolga internal primitives)
          (only (scheme base) cond-expand)
          (only (brolga internal eval environments) eval))
  (export machine-type (rename eval interpret) (rename eval compile))
  (begin
    ;; Gives Chez Scheme's name for this kind of machine: `a6le` or `arm64le`.
    (define (machine-type)
      (cond-expand (x86-64 'a6le)
                   (aarch64 'arm64le)))))
