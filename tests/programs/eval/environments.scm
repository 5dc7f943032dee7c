;; What each environment holds, and the errors that `eval` raises.
(import (scheme base) (scheme write) (scheme eval) (scheme repl)
        (only (scheme r5rs) scheme-report-environment null-environment)
        (counter) (examples))

(define-syntax fails?
  (syntax-rules () ((_ expr) (guard (e ((error-object? e) 'error)) expr))))
(define base (environment '(scheme base)))

(show (eval '(* 7 3) base))
(show (eval '(p:+ (expt 2 10) 1)
            (environment '(prefix (scheme base) p:) '(only (scheme base) expt))))
(show ((eval '(lambda (f x) (f x x)) (null-environment 5)) + 10))
(show (eval '(exact->inexact (force (delay 1/2))) (scheme-report-environment 5)))
(show (eval '(let-syntax ((swap (syntax-rules () ((_ a b) '(b a))))) (swap x y)) base))
(show (call-with-values (lambda () (eval '(values 1 2) base)) list))

(show (fails? (eval 'car (null-environment 5)))
      (fails? (eval '(let ((x)) x) base))
      (fails? (eval '() base))
      (fails? (eval 1 'not-an-environment))
      (fails? (environment '(no such library)))
      (fails? (environment '(brolga internal primitives)))
      (fails? (scheme-report-environment 4))
      (fails? (eval '#0=(list . #0#) base))
      (fails? (eval '#1=(list #1#) base)))

;; A library has one instance, whoever imports it.
(next!)
(show (eval '(twice (next!)) (environment '(counter))))
(show (next!))

;; The interaction environment is the program's own top level.
(define top (interaction-environment))
(define limit 10)
(define (over-limit? n) (> n limit))
(show (eval '(list limit (over-limit? 11) (fails? (car limit))) top))
(eval '(set! limit 20) top)
(show (over-limit? 11))
(eval '(define (early) (late 4)) top)
(show (fails? (eval '(early) top)))
(eval '(define (late n) (* n limit)) top)
(show (eval '(early) top))
(eval '(begin (define (late n) (- n)) (define-record-type point (make-point x) point? (x point-x)))
      top)
(show (eval '(point-x (make-point (early))) top))

;; A definition reaches only the environment that it was made in.
(define other (environment '(scheme base)))
(eval '(define (even? n) (or (= n 0) (odd-too? (- n 1)))) base)
(eval '(define (odd-too? n) (if (= n 0) #f (even? (- n 1)))) base)
(eval '(define car 'mine) base)
(show (eval '(list car (even? 10)) base)
      (eval '(car '(1)) other)
      (fails? (eval 'odd-too? other))
      (eval '(car '(2)) (environment '(scheme base))))
