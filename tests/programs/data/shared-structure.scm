;; equal? takes time in proportion to the objects there are, not to the paths among them.
(import (scheme base) (examples))

(define (doubling n leaf) (if (= n 0) leaf (let ((half (doubling (- n 1) leaf))) (cons half half))))
(show (equal? (doubling 200 1) (doubling 200 1))
      (equal? (list (doubling 200 1) 'a) (list (doubling 200 1) 'b)))

(define (hall-of-mirrors n end)
  (let ((v (make-vector n end)))
    (vector-fill! v v 0 (- n 1))
    v))
(show (equal? (hall-of-mirrors 5000 'a) (hall-of-mirrors 5000 'a))
      (equal? (hall-of-mirrors 5000 'a) (hall-of-mirrors 5000 'b)))

(define (ring n)
  (let ((items (make-list n 0)))
    (set-cdr! (list-tail items (- n 1)) items)
    items))
(show (equal? (ring 1009) (ring 1013)) (equal? (ring 1009) (append (make-list 5000 0) '(1))))
