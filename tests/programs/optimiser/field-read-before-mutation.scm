;; A value read from a mutable object is not replaced by a later read after the object changes.
(import (scheme base) (examples))

(define (take-third! l)
  (let ((old (car (cddr l))))
    (set-car! (cddr l) 'gone)
    old))
(show (let* ((l (list 1 2 3)) (r (take-third! l))) (list r l)))

(define (exchange! v i j)
  (let ((a (vector-ref v i)) (b (vector-ref v j)))
    (vector-set! v i b)
    (vector-set! v j a)
    v))
(show (exchange! (vector 'p 'q 'r) 0 2))

;; The write goes through another name for the same pair.
(define (around-write reader writer)
  (let ((before (cdr reader)))
    (set-cdr! writer 'new)
    (list before (cdr reader))))
(show (let ((p (cons 0 'old))) (around-write p p)))
(show (around-write (cons 0 'old) (cons 0 'old)))

(define (grow! l) (set-cdr! l (cons 'extra (cdr l))))
(show (let* ((l (list 1 2)) (n (length l))) (grow! l) (list n (length l))))

(show (let* ((s (make-string 2 #\a)) (c (string-ref s 1)))
        (string-fill! s #\z)
        (string c (string-ref s 1))))
(show (let* ((b (bytevector 1 2 3)) (x (bytevector-u8-ref b 1)))
        (bytevector-copy! b 1 b 0 2)
        (list x (bytevector-u8-ref b 1))))

(define-record-type cell (make-cell v) cell? (v cell-v set-cell-v!))
(define (pop! c)
  (let ((top (car (cell-v c))))
    (set-cell-v! c (cdr (cell-v c)))
    top))
(show (let* ((c (make-cell '(1 2 3))) (a (pop! c)) (b (pop! c))) (list a b (cell-v c))))

;; Two equal allocations stay two objects; one allocation stays one.
(show (let ((a (list 0)) (b (list 0))) (set-car! a 1) (list a b (eq? a b))))
(show (let* ((a (vector 0)) (get (lambda () a))) (eq? (get) (get))))
