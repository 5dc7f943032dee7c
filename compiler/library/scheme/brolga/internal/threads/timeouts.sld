;;; Times, as SRFI 18 uses them. They are SRFI 19's time objects.

(define-library (brolga internal threads timeouts)
  (import (brolga internal primitives)
          (brolga internal arguments)
          (only (brolga internal time times)
                time? time-type billion nanoseconds->time nanoseconds-of)
          (only (brolga internal time clocks) current-time)
          (only (brolga internal threads waiting) deadline-after))
  (export time->seconds seconds->time
          ;; For the other parts.
          timeout->deadline)
  (begin
    (define (nanoseconds-in who time)
      (check who time? "a time" time)
      (nanoseconds-of who (time-type time) time))

    ;; A time as an inexact number of seconds. For `(current-time)` they count from 1970.
    (define (time->seconds time)
      (inexact (%/ (nanoseconds-in 'time->seconds time) billion)))

    ;; The time that is so many seconds after the start of 1970.
    (define (seconds->time seconds)
      (check 'seconds->time rational? "a finite real number" seconds)
      (nanoseconds->time 'time-utc (round (%* (exact seconds) billion))))

    ;; A timeout is a moment, a duration, a number of seconds from now, or #f for none.
    (define (timeout->deadline who timeout)
      (cond ((not timeout) #f)
            ((and (real? timeout) (not (nan? timeout))) (deadline-after timeout))
            ((time? timeout) (deadline-after (%/ (nanoseconds-until who timeout) billion)))
            (else (%wrong-type who "a time or a number of seconds" timeout))))

    ;; Clocks are read in whole microseconds. One more makes sure that the moment has come.
    (define (nanoseconds-until who time)
      (if (eq? (time-type time) 'time-duration)
          (nanoseconds-in who time)
          (let ((left (%- (nanoseconds-in who time)
                          (nanoseconds-in who (current-time (time-type time))))))
            (if (%> left 0) (%+ left 1000) 0))))))
