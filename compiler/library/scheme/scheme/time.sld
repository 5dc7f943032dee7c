;;; Clocks.

(define-library (scheme time)
  (import (brolga internal primitives))
  (export current-jiffy current-second jiffies-per-second))
