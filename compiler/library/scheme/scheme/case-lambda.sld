;;; Procedures that choose a body by their argument count.
(define-library (scheme case-lambda)
  (import (only (brolga internal primitives) case-lambda))
  (export case-lambda))
