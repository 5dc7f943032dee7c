;;; SRFI 19.
(import (scheme base) (srfi 19) (examples))

(define (parts time) (list (time-type time) (time-second time) (time-nanosecond time)))
(define (text date) (date->string date "~4 ~N"))
(define (shown x) (cond ((time? x) (parts x)) ((date? x) (text x)) (else x)))
(define (each-of converters . arguments)
  (map (lambda (convert) (shown (apply convert arguments))) converters))

(define early (make-time time-utc 5 1))
(define late (make-time time-utc 0 3))
(define span (make-time time-duration 999999999 1))

(examples
 (map (lambda (compare) (compare early late)) (list time=? time<? time>? time<=? time>=?))
 (each-of (list time-difference time-difference!) (copy-time early) late)
 (each-of (list add-duration add-duration!) (copy-time early) span)
 (each-of (list subtract-duration subtract-duration!) (copy-time late) span)
 (let ((time (copy-time early)))
   (set-time-type! time time-tai)
   (set-time-second! time 9)
   (set-time-nanosecond! time 8)
   (parts time))
 (map (lambda (type) (list (time-type (current-time type)) (positive? (time-resolution type))))
      (list time-utc time-tai time-monotonic time-process time-thread))
 (let* ((before (current-time time-monotonic)) (after (current-time time-monotonic)))
   (time<=? before after))
 (list (> (date-year (current-date 0)) 2000) (> (current-julian-day) 2451545)
       (> (current-modified-julian-day) 51544))
 (time<? early span) (add-duration early late) (make-time 'noon 0 0) (current-time time-duration))

;; Noon on 1 January 2000, when TAI was 32 seconds ahead.
(define noon (make-date 0 0 0 13 1 1 2000 3600))
(define utc (date->time-utc noon))
(define tai (date->time-tai noon))
(define monotonic (date->time-monotonic noon))

(examples
 (map shown (list utc tai monotonic (date->julian-day noon) (date->modified-julian-day noon)))
 (each-of (list time-utc->time-tai time-utc->time-monotonic time-utc->julian-day
                time-utc->modified-julian-day)
          utc)
 (each-of (list time-tai->time-utc time-tai->time-monotonic time-tai->julian-day
                time-tai->modified-julian-day)
          tai)
 (each-of (list time-monotonic->time-utc time-monotonic->time-tai time-monotonic->julian-day
                time-monotonic->modified-julian-day)
          monotonic)
 (parts (time-monotonic->time-utc! (time-tai->time-monotonic! (time-utc->time-tai! utc))))
 (parts (time-tai->time-utc! (time-monotonic->time-tai! (time-utc->time-monotonic! utc))))
 (each-of (list julian-day->time-utc julian-day->time-tai julian-day->time-monotonic) 2451545)
 (each-of (list modified-julian-day->time-utc modified-julian-day->time-tai
                modified-julian-day->time-monotonic)
          51544.5)
 (text (time-utc->date utc -19800)) (text (time-monotonic->date monotonic 0))
 (text (julian-day->date 0 0)) (text (modified-julian-day->date 0 0))
 (map (lambda (second) (text (time-tai->date (make-time time-tai 0 second) 0)))
      '(1483228835 1483228836 1483228837))
 (parts (date->time-tai (make-date 0 60 59 23 31 12 2016 0)))
 (time-utc->date tai))

(define date (make-date 120000000 1 2 15 4 5 2006 -14400))

(examples
 (map (lambda (field) (field date))
      (list date-nanosecond date-second date-minute date-hour date-day date-month date-year
            date-zone-offset date-year-day date-week-day))
 (list (date-week-number date 0) (date-week-number date 4))
 (date->string date)
 (date->string date "~a ~A ~b ~B ~h ~d ~e ~D ~f ~H ~I ~j ~k ~l ~m ~M ~p ~r")
 (date->string date "~s ~S ~T ~U ~V ~w ~W ~x ~X ~y ~Y ~z ~1 ~2 ~3 ~5~t~~~n")
 (map (lambda (day) (date->string (make-date 0 0 0 0 day 1 2021 0) "~V ~U ~W ~I")) '(1 3 4))
 (text (string->date "2006-05-04T15:02:01-0400" "~Y-~m-~dT~H:~M:~S~z"))
 (text (string->date "Thursday, 4 May 2006  7Z" "~A, ~d ~B ~Y ~k~z"))
 (text (string->date "thu dec  4 20060102.5+05:30" "~a ~b ~e ~Y~M~S.~N~z"))
 (modulo (date-year (string->date "31/12/99" "~d/~m/~y")) 100)
 (string->date "2006/05" "~Y-~m") (string->date "12" "~H") (string->date "2001-2-29" "~1")
 (date->string date "~q") (make-date 0 0 0 24 1 1 2000 0))

(define (survives-round-trip? day)
  (= (date->modified-julian-day (modified-julian-day->date day 0)) day))

(examples
 (do ((day -800000 (+ day 3001))) ((or (> day 200000) (not (survives-round-trip? day))) day)))
