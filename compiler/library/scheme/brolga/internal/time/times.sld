;;; The time objects that SRFI 19 and Chez Scheme share, and their arithmetic.

(define-library (brolga internal time times)
  (import (scheme base)
          (only (brolga internal primitives) %wrong-type)
          (brolga internal arguments))
  (export make-time time? time-type time-second time-nanosecond
          set-time-type! set-time-second! set-time-nanosecond! copy-time
          time=? time<? time>? time<=? time>=? time-difference add-duration subtract-duration
          ;; For other libraries.
          billion nanoseconds->time nanoseconds-of check-time-type)
  (begin
    (define billion 1000000000)

    (define-record-type time
      (nanoseconds->time type nanoseconds)
      ;; Whether the object is a time: a moment on some clock, or a duration.
      time?
      (type type-of set-type!)
      (nanoseconds total set-total!))   ; the whole amount, seconds included

    (define (check-time-type who type)
      (unless (memq type '(time-utc time-tai time-monotonic time-duration time-process time-thread))
        (%wrong-type who "a time type such as time-utc" type)))

    (define (check-time who time) (check who time? "a time" time))
    (define (check-integer who n) (check who exact-integer? "an exact integer" n))

    (define (nanoseconds-of who type time)
      (check-time who time)
      (unless (eq? (type-of time) type)
        (%wrong-type who (string-append "a time of type " (symbol->string type)) (type-of time)))
      (total time))

    ;; Makes a time of the given type, such as `time-utc` or `time-duration`.
    (define (make-time type nanosecond second)
      (check-time-type 'make-time type)
      (check-integer 'make-time nanosecond)
      (check-integer 'make-time second)
      (nanoseconds->time type (+ (* second billion) nanosecond)))

    ;; Gives a time's type, which is a symbol.
    (define (time-type time)
      (check-time 'time-type time)
      (type-of time))

    ;; Gives a time's whole seconds, rounded down.
    (define (time-second time)
      (check-time 'time-second time)
      (floor-quotient (total time) billion))

    ;; Gives the nanoseconds by which a time exceeds its whole seconds.
    (define (time-nanosecond time)
      (check-time 'time-nanosecond time)
      (floor-remainder (total time) billion))

    ;; Changes a time's type, without converting its amount.
    (define (set-time-type! time type)
      (check-time 'set-time-type! time)
      (check-time-type 'set-time-type! type)
      (set-type! time type))

    ;; Changes a time's whole seconds.
    (define (set-time-second! time second)
      (check-time 'set-time-second! time)
      (check-integer 'set-time-second! second)
      (set-total! time (+ (* second billion) (time-nanosecond time))))

    ;; Changes a time's nanoseconds.
    (define (set-time-nanosecond! time nanosecond)
      (check-time 'set-time-nanosecond! time)
      (check-integer 'set-time-nanosecond! nanosecond)
      (set-total! time (+ (* (time-second time) billion) nanosecond)))

    ;; Makes a new time that equals the given one.
    (define (copy-time time)
      (check-time 'copy-time time)
      (nanoseconds->time (type-of time) (total time)))

    (define (excess who time other)
      (check-time who time)
      (- (total time) (nanoseconds-of who (type-of time) other)))

    ;; Tells whether two times of one type are the same.
    (define (time=? time other) (= (excess 'time=? time other) 0))

    ;; Tells whether a time is before another of its type.
    (define (time<? time other) (< (excess 'time<? time other) 0))

    ;; Tells whether a time is after another of its type.
    (define (time>? time other) (> (excess 'time>? time other) 0))

    ;; Tells whether a time is at or before another of its type.
    (define (time<=? time other) (<= (excess 'time<=? time other) 0))

    ;; Tells whether a time is at or after another of its type.
    (define (time>=? time other) (>= (excess 'time>=? time other) 0))

    ;; Gives the duration from one time to another of its type.
    (define (time-difference later earlier)
      (nanoseconds->time 'time-duration (excess 'time-difference later earlier)))

    (define (shifted who combine time duration)
      (check-time who time)
      (nanoseconds->time (type-of time)
                         (combine (total time) (nanoseconds-of who 'time-duration duration))))

    ;; Gives the time that is a duration after the given one.
    (define (add-duration time duration) (shifted 'add-duration + time duration))

    ;; Gives the time that is a duration before the given one.
    (define (subtract-duration time duration) (shifted 'subtract-duration - time duration))))
