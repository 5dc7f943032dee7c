;; With no import, any name can be redefined midway, and earlier forms saw the earlier value.
(begin (import (examples)))

(define (size) 1)
(define (twice) (* 2 (size)))
(show (twice))
(define (size) 10)
(show (twice))

(define (magnitude-of x) (abs x))
(show (abs -3) (magnitude-of -3) (length '(a b)))
(define (abs x) 'mine)
(show (abs -3) (magnitude-of -3))

;; The library's own procedures go on using the real ones.
(define old-reverse reverse)
(define (reverse x) (cons 'reversed (old-reverse x)))
(define (length x) 'long)
(show (reverse '(1 2)) (map - '(1 2)) (length '()) (list->vector '(1 2)))

(define (first-of x) (car x))
(show (first-of '(1 2)))
(set! car cadr)
(show (first-of '(1 2)))

(define list (let ((list list)) (lambda items (apply list 'tagged items))))
(show (list 1))

;; Keywords become variables and variables keywords.
(show (when #t 'keyword) (force (delay 1)))
(define (when . items) items)
(define-syntax size (syntax-rules () ((_) 'macro)))
(show (when #f 'procedure) (size))
(define-syntax size (syntax-rules () ((_) 'second-macro)))
(show (size))
(define size 3)
(show size)

(define total 0)
(define total (+ total 1))
(define-values (total extra) (values (+ total 1) 'extra))
(define-record-type box (box item) box? (item item))
(define old-box (box 1))
(define-record-type box (box item) box? (item item))
(show total extra (box? old-box) (box? (box 1)))

(define ((adder a) b) (+ a b))
(show ((adder 1) 2))
