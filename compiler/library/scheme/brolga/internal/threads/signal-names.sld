;;; The two ways to name a signal.

(define-library (brolga internal threads signal-names)
  (import (brolga internal primitives))
  (export signal-number)
  (begin
    ;; Takes a number, or a symbol such as SIGINT.
    (define (signal-number who signal)
      (or (%signal-number signal)
          (%wrong-type who "a signal's number, or a name such as SIGINT" signal)))))
