;;; Sources of random numbers, shared by SRFI 27 and the textbook's `random`.

(define-library (brolga internal numbers random)
  (import (brolga internal primitives))
  (export make-random-source random-source? random-state default-random-source random)
  (begin
    ;; The state is a bytevector that changes in place.
    (define-record-type %random-source
      (source-with-state state)
      ;; Whether the object is a source of random numbers.
      random-source?
      (state random-state))

    ;; A new source, in the state that every source starts in.
    (define (make-random-source) (source-with-state (%make-random-state 0 0)))

    ;; The source that `random-integer` and `random-real` draw from.
    (define default-random-source (make-random-source))

    ;; (random limit): A random number from zero up to but excluding the limit, which is exact if
    ;; the limit is.
    (define (random limit)
      (let ((state (random-state default-random-source)))
        (cond ((and (exact-integer? limit) (positive? limit)) (%random-integer state limit))
              ((and (%flonum? limit) (%< 0.0 limit) (%< limit +inf.0))
               (%* limit (%random-real state)))
              (else (%wrong-type 'random "a positive exact integer or inexact real" limit)))))))
