;; Control and data cross freely between evaluated code and the program.
(import (scheme base) (scheme write) (scheme eval) (scheme lazy) (examples))

(define where (environment '(scheme base) '(scheme lazy) '(scheme write)))
(define (run form) (eval form where))

;; Tail calls, both ways and through `eval` itself.
(define bounce (run '(lambda (back n) (if (= n 0) 'landed (back (- n 1))))))
(define (back n) (bounce back n))
(show (back 30000))
(define (again n) (if (= n 0) 'done (eval `(,again ,(- n 1)) where)))
(show (again 300))

;; Deep recursion, within evaluated code and in turns.
(show (run '(let count ((n 50000)) (if (= n 0) 0 (+ 1 (count (- n 1)))))))
(define add-one (run '(lambda (f n) (+ 1 (f n)))))
(define (climb n) (if (= n 0) 0 (+ 1 (add-one climb (- n 1)))))
(show (climb 5000))

;; Continuations escape and re-enter in both directions, running the winders on the way.
(define trail '())
(define (note! x) (set! trail (cons x trail)))
(show (call/cc (lambda (k) (run `(dynamic-wind (lambda () (,note! 'in))
                                               (lambda () (+ 1 (,k 'escaped)))
                                               (lambda () (,note! 'out)))))))
(define saved #f)
(let ((n (dynamic-wind (lambda () (note! 'enter))
                       (lambda ()
                         (run `(* 2 (call/cc (lambda (k) (,(lambda (k) (set! saved k)) k) 1)))))
                       (lambda () (note! 'leave)))))
  (note! n)
  (when (< n 8) (saved n)))
(show (reverse trail))
(show (run `(+ 1 (call/cc (lambda (k) (,(lambda (k) (* 100 (k 1))) k))))))

;; Handlers and parameters.
(show (guard (e (#t (error-object-message e))) (run '(error "from inside"))))
(show (guard (e (#t (error-object? e))) (run '(car 5))))
(show (run `(guard
             (e ((error-object? e) (error-object-irritants e))) (,(lambda () (error "x" 1 2))))))
(show (with-exception-handler (lambda (e) (* e 2)) (lambda () (run '(+ 1 (raise-continuable 20))))))
(define depth (make-parameter 0))
(show (parameterize ((depth 1))
        (run `(list (,depth) (parameterize ((,depth 2)) (,(lambda () (depth))))))))
(let ((port (open-output-string)))
  (parameterize ((current-output-port port)) (run '(display "captured")))
  (show (get-output-string port)))
(show (force (run '(delay 1))) (run `(force ,(delay 2))))

;; Arguments in any number.
(define gather (run '(lambda (a . rest) (cons a (length rest)))))
(show (gather 1) (gather 1 2 3 4 5 6 7) (apply gather (make-list 50000 'x)))
(show (guard (e (#t 'wrong-count)) (gather)))

;; Objects in the datum keep their identity.
(define-record-type thing (make-thing) thing?)
(define (kept? x) (eq? x (run `(quote ,x))))
(define ring (list 1 2))
(set-cdr! (cdr ring) ring)
(define (nest n) (do ((i 0 (+ i 1)) (t '() (list t))) ((= i n) t)))
(show (map kept? (list (list 1 2) (string #\a) (vector 1 (list 2)) (bytevector 1) (make-thing) car
                       ring (nest 100000) (make-list 10000 0) (make-vector 10000 0))))
(let ((v (vector 0)))
  (run `(vector-set! ,v 0 (+ ,(expt 10 20) 1/2)))
  (show v))
