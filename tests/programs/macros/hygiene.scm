;; A macro's names mean what they meant where it was defined, and capture nothing of the user's.
(import (scheme base) (examples))

(define-syntax exchange!
  (syntax-rules () ((_ a b) (let ((held a)) (set! a b) (set! b held)))))
(let ((held 1) (other 2))
  (exchange! held other)
  (show held other))

(define-syntax first-true
  (syntax-rules ()
    ((_) #f)
    ((_ a b ...) (let ((value a)) (if value value (first-true b ...))))))
(let ((value 5) (if list) (let 'shadowed))
  (show (first-true #f value) (if 1 2 3) let))

;; Rebinding a keyword takes its special meaning away.
(let ((else #f) (=> 'arrow) (quote -))
  (show (cond (else 1) (#t 2)) (cond (#t => 3)) '4))

(define-syntax keyword?
  (syntax-rules (else) ((_ else) 'keyword) ((_ other) 'variable)))
(show (keyword? else) (let ((else 1)) (keyword? else)))

(let ((place 'outer))
  (let-syntax ((where (syntax-rules () ((_) place))))
    (let ((place 'inner))
      (show (where) place))))

;; The transformers of let-syntax do not see each other; those of letrec-syntax do.
(let-syntax ((which (syntax-rules () ((_) 'outer))))
  (show (let-syntax ((which (syntax-rules () ((_) 'inner))) (ask (syntax-rules () ((_) (which)))))
                    (ask))
        (letrec-syntax ((which (syntax-rules () ((_) 'inner)))
                        (ask (syntax-rules () ((_) (which))))) (ask))))

;; Each step of the recursion makes a different `temporary`.
(define-syntax assign-together!
  (syntax-rules ()
    ((_ () (variable temporary value) ...)
     (let ((temporary value) ...) (set! variable temporary) ...))
    ((_ ((variable value) more ...) done ...)
     (assign-together! (more ...) done ... (variable temporary value)))))
(let ((a 1) (b 2) (c 3))
  (assign-together! ((a b) (b c) (c a)))
  (show a b c))

;; Each use keeps its own hidden variable, in a body and at the top level.
(define-syntax define-counter
  (syntax-rules ()
    ((_ name start) (begin (define (name) (set! count (+ count 1)) count) (define count start)))))
(define count 'mine)
(define-counter tick 0)
(define-counter tock 100)
(tick)
(show (list (tick) (tock)) count)
(let ()
  (define-counter up 10)
  (define count 'local)
  (show (up) count))

;; A name that a macro passes to a macro that it defines stays apart from that macro's own.
(define-syntax define-pair-maker
  (syntax-rules ()
    ((_ name given)
     (define-syntax name (syntax-rules () ((_ x) (let ((y 'hidden)) (list given x y))))))))
(let ((x 'users-x) (y 'users-y))
  (define-pair-maker make y)
  (define-pair-maker make-x x)
  (show (make 1) (make-x 2)))

;; A body's procedures see macros and variables that come later.
(define (later)
  (define (use) (double base))
  (define-syntax double (syntax-rules () ((_ n) (* 2 n))))
  (define base 21)
  (use))
(show (later))

(define-syntax define-point
  (syntax-rules ()
    ((_ make get-hidden get-given field)
     (define-record-type point (make x field) point? (x get-hidden) (field get-given)))))
(define-point make-point hidden given x)
(show (hidden (make-point 1 2)) (given (make-point 1 2)))

(define-syntax quoted
  (syntax-rules ()
    ((_ x) (list 'name '#(name x) `(name ,x) (case 'name ((name) 'matched) (else 'no))))))
(show (quoted 1) (eq? 'name (car (quoted 1))))
