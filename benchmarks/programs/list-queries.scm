;;; Filters, groups and joins tables held as lists, with higher-order procedures.
(import (scheme base) (scheme read) (scheme write))

(define seed 1)
(define (random-below bound)
  (set! seed (modulo (* seed 16807) 2147483647))
  (modulo seed bound))

(define (keep wanted? items)
  (cond ((null? items) '())
        ((wanted? (car items)) (cons (car items) (keep wanted? (cdr items))))
        (else (keep wanted? (cdr items)))))

(define (accumulate combine seed items)
  (if (null? items) seed (accumulate combine (combine seed (car items)) (cdr items))))

(define (tabulate count make)
  (do ((i (- count 1) (- i 1)) (items '() (cons (make i) items))) ((< i 0) items)))

(define (compose f g) (lambda (x) (f (g x))))
(define (field name) (lambda (row) (cdr (assq name row))))

(define (group-by key items)
  (accumulate (lambda (groups item)
                (let ((group (assv (key item) groups)))
                  (if group
                      (begin (set-cdr! group (cons item (cdr group))) groups)
                      (cons (list (key item) item) groups))))
              '()
              items))

(define regions (tabulate 12 (lambda (i) (cons i (+ 5 (random-below 20))))))

(define orders
  (tabulate 4000 (lambda (i)
                   (let* ((region (random-below 12)) (price (random-below 500)))
                     `((id . ,i) (region . ,region) (price . ,price) (count . ,(modulo i 7)))))))

(define (taxes-due least)
  (let* ((large (keep (compose (lambda (price) (>= price least)) (field 'price)) orders))
         (totals (map (lambda (group)
                        (cons (car group)
                              (apply + (map * (map (field 'price) (cdr group))
                                            (map (field 'count) (cdr group))))))
                      (group-by (field 'region) large))))
    (accumulate + 0 (map (lambda (total)
                           (quotient (* (cdr total) (cdr (assv (car total) regions))) 100))
                         totals))))

(write (apply + (tabulate (read) (lambda (i) (taxes-due (modulo i 250))))))
(newline)
