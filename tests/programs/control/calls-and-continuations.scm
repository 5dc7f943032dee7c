;; apply, multiple values, continuations and dynamic-wind.
(import (scheme base) (examples))
(define-syntax all (syntax-rules () ((_ e) (call-with-values (lambda () e) list))))

(show (apply list '()) (apply list 1 '(2)) (apply list 1 2 '()) (apply list 1 2 3 4 '(5 6)))
(show (apply apply list 1 '(2 (3))) (map apply (list + list) '((1 2) (3 4))))
(show (all (values)) (all (values 1)) (all (values 1 '(2))) (all (apply values '(1 2 3 4 5 6))))
(show (call-with-values * -) (map values '(1 2)) (procedure? values) (procedure? 'car))
(show (call/cc procedure?) (+ 1 (call-with-current-continuation (lambda (k) (* 10 (k 2))))))
(show (((call/cc (lambda (k) k)) (lambda (x) x)) 'again))

(define trail '())
(define (note! x) (set! trail (cons x trail)))
(define (take-trail!) (let ((notes (reverse trail))) (set! trail '()) notes))
(define (within name thunk)
  (dynamic-wind (lambda () (note! (list '> name))) thunk (lambda () (note! (list '< name)))))

(show (all (within 'a (lambda () (values 1 2)))))
(show (take-trail!))

;; A jump between cousins leaves and enters only what they do not share.
(let ((back #f) (jumped? #f))
  (within 'root
    (lambda ()
      (within 'a (lambda () (within 'b (lambda () (call/cc (lambda (k) (set! back k)))))))
      (within 'c (lambda () (unless jumped? (set! jumped? #t) (back #f))))))
  (show (take-trail!)))

;; An after thunk that escapes is not run again.
(show (call/cc
       (lambda (outer)
         (within 'a
           (lambda ()
             (call/cc
              (lambda (inner)
                (dynamic-wind list
                              (lambda () (inner 'first))
                              (lambda () (note! 'once) (outer 'second))))))))))
(show (take-trail!))

;; Re-entry keeps the operands that were already evaluated.
(let ((back #f) (results '()))
  (let ((result (list 'left (call/cc (lambda (k) (set! back k) 0)) 'right)))
    (set! results (cons result results))
    (if (< (length results) 3) (back (length results)) (show results))))
