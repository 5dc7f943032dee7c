;;; Leaving the program, and its features. The clocks and the environment are primitives.

(define-library (brolga internal system process)
  (import (brolga internal primitives)
          (brolga internal control calls))
  (export exit emergency-exit features)
  (begin
    ;; The system keeps eight bits of a status. A failure must not wrap around to success.
    (define (exit-status x)
      (cond ((eq? x #f) 1)
            ((or (eq? x 0) (not (exact-integer? x))) 0)
            ((eq? (modulo x 256) 0) 1)
            (else (modulo x 256))))

    ;; (emergency-exit [status]): Like `exit`, but runs no `after` thunks.
    (define emergency-exit
      (case-lambda
        (() (%exit 0))
        ((x) (%exit (exit-status x)))))

    ;; (exit [status]): Runs the outstanding `after` thunks of `dynamic-wind`, flushes the ports and
    ;; ends the program. The status is an integer, `#t` for success or `#f` for failure.
    (define exit
      (case-lambda
        (() (exit #t))
        ((x) (unwind-all!) (emergency-exit x))))

    ;; A list of the symbols that `cond-expand` takes to be true.
    (define (features)
      (%append (%features) '()))))
