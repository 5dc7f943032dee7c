;;; The dates that SRFI 19 and Chez Scheme share, in the Gregorian calendar for every year.

(define-library (brolga internal time dates)
  (import (scheme base)
          (scheme case-lambda)
          (only (brolga internal primitives) %wrong-type)
          (brolga internal arguments)
          (brolga internal time system)
          (brolga internal time times)
          (brolga internal time clocks))
  (export make-date date? date-nanosecond date-second date-minute date-hour date-day date-month
          date-year date-zone-offset date-zone-name date-dst? date-week-day date-year-day
          current-date date->time-utc time-utc->date
          ;; For other libraries.
          check-date checked-date date->utc utc->date as-leap-second days-since-1970
          define-with-zone)
  (begin
    (define-record-type date
      (date-of nanosecond second minute hour day month year zone)
      ;; Whether the object is a date: a day and a time of day in some time zone.
      date?
      ;; The nanoseconds past the date's second.
      (nanosecond date-nanosecond)
      ;; The seconds past the minute, from 0 to 59, or 60 in a leap second.
      (second date-second)
      ;; The minutes past the hour, from 0 to 59.
      (minute date-minute)
      ;; The hour, from 0 to 23.
      (hour date-hour)
      ;; The day of the month, from 1.
      (day date-day)
      ;; The month, from 1 for January.
      (month date-month)
      ;; The year in full, such as 2001.
      (year date-year)
      (zone date-zone))                 ; (offset summer-time? name), as `local-zone` gives

    (define (check-date who date) (check who date? "a date" date))

    ;; Gives the seconds by which a date's time zone is east of Greenwich.
    (define (date-zone-offset date)
      (check-date 'date-zone-offset date)
      (car (date-zone date)))

    ;; Tells whether a date in the local time zone falls in daylight saving time.
    (define (date-dst? date)
      (check-date 'date-dst? date)
      (cadr (date-zone date)))

    ;; Gives the name of a date's time zone, or #f if the date was made with an offset.
    (define (date-zone-name date)
      (check-date 'date-zone-name date)
      (list-ref (date-zone date) 2))

    ;;; The calendar. Counting years from March puts the leap day last.

    (define (days-before-march year)
      (+ (* year 365) (floor-quotient year 4) (- (floor-quotient year 100))
         (floor-quotient year 400)
         -719468))

    (define (days-since-march months) (quotient (+ (* 153 months) 2) 5))

    ;; The month may be 13, for January of the next year.
    (define (days-since-1970 year month day)
      (+ (days-before-march (if (< month 3) (- year 1) year))
         (days-since-march (modulo (- month 3) 12))
         (- day 1)))

    (define (days->year-month-day days)
      (let* ((guess (+ (floor-quotient (* (+ days 719468) 400) 146097) 1))
             (year (do ((year guess (- year 1))) ((<= (days-before-march year) days) year)))
             (into-year (- days (days-before-march year)))
             (months (quotient (+ (* 5 into-year) 2) 153)))
        (values (if (< months 10) year (+ year 1))
                (+ (modulo (+ months 2) 12) 1)
                (+ (- into-year (days-since-march months)) 1))))

    (define (date-days date) (days-since-1970 (date-year date) (date-month date) (date-day date)))

    ;; Gives the day of the week, from 0 for Sunday to 6 for Saturday.
    (define (date-week-day date)
      (check-date 'date-week-day date)
      (modulo (+ (date-days date) 4) 7))

    ;; Gives the day of the year, from 1 for the first of January.
    (define (date-year-day date)
      (check-date 'date-year-day date)
      (- (date-days date) (days-since-1970 (date-year date) 1 0)))

    ;;; Construction

    (define (check-field who name value low high)
      (unless (and (exact-integer? value) (<= low value high))
        (%wrong-type who
                     (string-append name " from " (number->string low) " to " (number->string high))
                     value)))

    (define (fixed-zone who offset)
      (check-field who "a zone offset" offset -86400 86400)
      (list offset #f #f))

    (define (wall-seconds days hour minute second)
      (+ (* days 86400) (* hour 3600) (* minute 60) second))

    ;; The offset at the wall-clock time read as UTC leads close enough to the true moment.
    (define (zone-at-wall-time seconds) (local-zone (- seconds (car (local-zone seconds)))))

    ;; `offset` is a list, which is empty for the local time zone.
    (define (checked-date who nanosecond second minute hour day month year offset)
      (check-field who "a nanosecond" nanosecond 0 (- billion 1))
      (check-field who "a second" second 0 60)
      (check-field who "a minute" minute 0 59)
      (check-field who "an hour" hour 0 23)
      (check-field who "a month" month 1 12)
      (check who exact-integer? "an exact integer for the year" year)
      (check-field who "a day" day
                   1 (- (days-since-1970 year (+ month 1) 1) (days-since-1970 year month 1)))
      (date-of nanosecond second minute hour day month year
               (if (pair? offset)
                   (fixed-zone who (car offset))
                   (zone-at-wall-time
                    (wall-seconds (days-since-1970 year month day) hour minute second)))))

    ;; Defines a procedure whose last argument, a zone offset, may be left out. The body sees it as
    ;; a list of one element or none.
    (define-syntax define-with-zone
      (syntax-rules ()
        ((_ (name argument ... offset) result)
         (define name
           (case-lambda
             ((argument ...) (let ((offset '())) result))
             ((argument ... offset) (let ((offset (list offset))) result)))))))

    ;; Makes a date. The offset is in seconds east of Greenwich; without it the zone is the local
    ;; one.
    (define-with-zone (make-date nanosecond second minute hour day month year offset)
      (checked-date 'make-date nanosecond second minute hour day month year offset))

    ;;; Conversion

    (define (date->utc who date)
      (check-date who date)
      (+ (* (- (wall-seconds (date-days date) (date-hour date) (date-minute date)
                             (date-second date))
               (date-zone-offset date))
            billion)
         (date-nanosecond date)))

    (define (utc->date who utc offset)
      (let*-values (((seconds nanosecond) (floor/ utc billion))
                    ((zone) (if (pair? offset) (fixed-zone who (car offset)) (local-zone seconds)))
                    ((days into-day) (floor/ (+ seconds (car zone)) 86400))
                    ((year month day) (days->year-month-day days)))
        (date-of nanosecond (remainder into-day 60) (remainder (quotient into-day 60) 60)
                 (quotient into-day 3600) day month year zone)))

    (define (as-leap-second date)
      (date-of (date-nanosecond date) 60 (date-minute date) (date-hour date)
               (date-day date) (date-month date) (date-year date) (date-zone date)))

    ;; Gives the present date, in the local time zone or at the given offset.
    (define-with-zone (current-date offset) (utc->date 'current-date (utc-now) offset))

    ;; Gives the UTC time of a date.
    (define (date->time-utc date) (nanoseconds->time 'time-utc (date->utc 'date->time-utc date)))

    ;; Gives the date of a UTC time, in the local time zone or at the given offset.
    (define-with-zone (time-utc->date time offset)
      (utc->date 'time-utc->date (nanoseconds-of 'time-utc->date 'time-utc time) offset))))
