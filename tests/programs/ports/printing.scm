; display, write, write-shared and write-simple on every kind of value.
; Stress interval: 100000
(import (scheme base) (scheme write))

(define (print-with printers x)
  (for-each (lambda (print) (print x) (newline)) printers))
(define (written x)
  (let ((port (open-output-string))) (write x port) (get-output-string port)))

(define-record-type <point> (point x y) point? (x point-x) (y point-y set-point-y!))
(define-record-type empty (make-empty) empty?)
(define (named) 1)

(print-with (list display write)
            `(#t #f () -12 1.5 2/3 ,(expt 10 20) #\a #\λ "q\"b\\λ" sym |a b| (1 . 2) 'x #(1 #()) #u8(0 255)))
(print-with (list write) '(#\space #\null #\x1 #\xA0 "\t\n\a\x1;" || |1| |.| |a\|b|))
(print-with (list write)
            (list (point 1 "s") (make-empty) named car (eof-object) (if #f #f)
                  (open-input-string "") (open-output-bytevector) (current-output-port)))

(define shared (list 1 2))
(print-with (list write write-simple write-shared) (list shared (vector shared) (cdr shared)))

(define ring (list "a" 'b 'c))
(set-cdr! (cddr ring) (cdr ring))
(print-with (list display write write-shared) (list ring shared shared))
(let ((v (vector 1 2)) (p (point 1 2)) (pair (list 1)))
  (vector-set! v 1 v)
  (set-point-y! p p)
  (set-car! pair pair)
  (print-with (list write) (list v p pair v)))
(guard (e (#t (display (error-object-message e)) (newline)))
  (write-simple ring))

(define (nest wrap depth)
  (do ((i 0 (+ i 1)) (x '() (wrap x))) ((= i depth) x)))
(define long-ring (make-list 10000 0))
(set-cdr! (list-tail long-ring 9999) long-ring)
(print-with (list write)
            (map (lambda (x) (string-length (written x)))
                 (list (nest list 1000000) (nest vector 100000) long-ring (make-string 100000 #\"))))
