;; apply handles argument lists of several hundred thousand items.
(import (scheme base) (scheme case-lambda) (examples))

(define (upto n)
  (do ((i n (- i 1)) (acc '() (cons i acc))) ((= i 0) acc)))
(define (count-rest a b . rest) (+ 2 (length rest)))
(define dispatch
  (case-lambda ((a) 'one) ((a b) 'two) ((a . rest) (length rest))))

(for-cases (n 255 256 4096 65536 300000)
  (let ((args (upto n)))
    (show (apply + args)
          (apply max 0 args)
          (apply < args)
          (apply count-rest args)
          (apply dispatch args)
          (vector-length (apply vector args))
          (call-with-values (lambda () (apply values args)) count-rest))))

(show (string-length (apply string-append (make-list 100000 "ab"))))
(show (length (apply append (make-list 100000 '(x)))))

;; A rest list is newly allocated, however long it is.
(show (let ((args (upto 70000)))
        (apply (lambda all (set-car! all 'changed)) args)
        (car args)))
