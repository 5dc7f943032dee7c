;;; What times and dates need from the operating system.

(define-library (brolga internal time system)
  (import (brolga internal primitives)
          (only (brolga internal threads waiting) wait-for-seconds))
  (export cpu-now local-zone pause)
  (begin
    ;; The processor time used so far, in nanoseconds.
    (define (cpu-now) (%processor-time))

    (define (pause nanoseconds) (wait-for-seconds (%/ nanoseconds 1000000000)))

    ;; (offset summer-time? name) at a UTC second. Years beyond the system's reach are given UTC.
    (define (local-zone second)
      (or (and (%fixnum? second) (%local-zone second)) '(0 #f "UTC")))))
