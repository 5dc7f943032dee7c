;; eq?, eqv? and equal?, on small data and on data too big for a plain comparison.
(import (scheme base) (examples))
(define (compare make-a make-b)
  (let ((a (make-a)) (b (make-b)))
    (list (eqv? a b) (equal? a b))))
(define-syntax eqv-and-equal
  (syntax-rules () ((_ a b) (compare (lambda () a) (lambda () b)))))
(define-syntax table
  (syntax-rules ()
    ((_ (a b) ...) (show (eqv-and-equal a b) ...))))
(define-record-type point (make-point x) point? (x point-x))

(show (eq? 'a 'a) (eq? '() '()) (eq? car car) (eq? (list 1) (list 1)) (eq? 'a 'b))
(table (1 1) (1 1.0) (0.0 -0.0) (#\a #\a) ((* 1e150 1e150) (* 1e150 1e150)) (1e200 1e201))
(table ((expt 3 50) (expt 3 50)) ((expt 3 50) (- (expt 3 50))) ((expt 3 50) (expt 3 51))
       ((/ 1 (expt 3 50)) (/ 1 (expt 3 50))) (1/2 1/3) ((+ 1.0 +2.0i) 1.0+2.0i) (+i -i))
(table ((string #\a) (string #\a)) ((string #\a) "ab") ("ab" "ac") ((bytevector 1) (bytevector 1))
       ((bytevector 1) (bytevector 2)) ((bytevector 1) (vector 1)) ((make-point 1) (make-point 1)))
(table ((list 1 (vector "s" 2.5)) (list 1 (vector "s" 2.5))) ('(1 2) '(1 2 3)) ('(1 . 2) #(1 2))
       ((list (vector)) (list (vector))) (#(1 2) #(1 2 3)) (#(1 2 3) #(1 0 3)))

(define (nest wrap n core) (if (= n 0) core (nest wrap (- n 1) (wrap core))))
(define (nested-equal? wrap n)
  (list (equal? (nest wrap n 'a) (nest wrap n 'a)) (equal? (nest wrap n 'a) (nest wrap n 'b))))
(show (nested-equal? list 3000)
      (nested-equal? (lambda (x) (cons (list 1) x)) 3000)
      (nested-equal? (lambda (x) (vector (list 1) x (list 2))) 3000))

;; A difference in any one slot of a long vector is found.
(define (cells odd-one)
  (let ((v (make-vector 2500 0)))
    (vector-set! v 1000 (list 0))
    (vector-set! v odd-one 'odd)
    v))
(show (map (lambda (i) (equal? (cells 1) (let ((v (cells 1))) (vector-set! v i (list 1)) v)))
           '(0 1000 1001 2498 2499))
      (equal? (cells 1) (cells 1)))
