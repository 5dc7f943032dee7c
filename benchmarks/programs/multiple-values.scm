;;; Returns several values on hot paths: partitions, extended gcds and calendar dates.
(import (scheme base) (scheme read) (scheme write))

(define seed 1)
(define (random-below bound)
  (set! seed (modulo (* seed 16807) 2147483647))
  (modulo seed bound))

(define (split-around pivot items)
  (if (null? items)
      (values '() '())
      (let-values (((low high) (split-around pivot (cdr items))))
        (if (< (car items) pivot)
            (values (cons (car items) low) high)
            (values low (cons (car items) high))))))

(define (quicksort items tail)
  (if (null? items)
      tail
      (let-values (((low high) (split-around (car items) (cdr items))))
        (quicksort low (cons (car items) (quicksort high tail))))))

(define (extended-gcd a b)
  (if (= b 0)
      (values a 1 0)
      (let*-values (((q r) (floor/ a b))
                    ((divisor x y) (extended-gcd b r)))
        (values divisor y (- x (* q y))))))

(define (seconds->clock total)
  (let*-values (((minutes second) (truncate/ total 60))
                ((hours minute) (truncate/ minutes 60))
                ((days hour) (truncate/ hours 24)))
    (values days hour minute second)))

(define (score n)
  (call-with-values (lambda () (extended-gcd n 1000003))
    (lambda (divisor x y)
      (let-values (((days hour minute second) (seconds->clock n)))
        (+ divisor x y days hour minute second)))))

(define (random-list count)
  (do ((i 0 (+ i 1)) (items '() (cons (random-below 10000000) items))) ((= i count) items)))

(write (do ((rounds (read) (- rounds 1))
            (total 0 (apply + total (map score (quicksort (random-list 3000) '())))))
           ((= rounds 0) total)))
(newline)
