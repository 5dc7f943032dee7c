;;; Sorts lists and vectors of numbers, strings and pairs with the library's procedures.
(import (scheme base) (scheme read) (scheme write) (only (srfi 132) list-sort vector-sort))

(define seed 1)
(define (random-below bound)
  (set! seed (modulo (* seed 16807) 2147483647))
  (modulo seed bound))

(define (random-list count make)
  (do ((i 0 (+ i 1)) (items '() (cons (make (random-below 1000000)) items))) ((= i count) items)))

(define (middle items) (list-ref items (quotient (length items) 2)))

(define (one-round)
  (let* ((numbers (random-list 100000 values))
         (names (random-list 20000 number->string))
         (entries (list->vector (random-list 50000 (lambda (key) (cons key 'value))))))
    (+ (middle (list-sort < numbers))
       (vector-ref (vector-sort > (list->vector numbers)) 1000)
       (string->number (middle (list-sort string<? names)))
       (car (vector-ref (vector-sort (lambda (a b) (< (car a) (car b))) entries) 1000)))))

(write (do ((rounds (read) (- rounds 1)) (total 0 (+ total (one-round)))) ((= rounds 0) total)))
(newline)
