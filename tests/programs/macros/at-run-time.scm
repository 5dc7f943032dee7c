;; Syntax objects in ordinary code, and procedural macros under `eval`. The expected output is Chez
;; Scheme's.
(begin (import (examples)))
(define top (interaction-environment))

(define (swap-ends form)
  (syntax-case form ()
    ((a middle ... z) #'(z middle ... a))
    (_ #f)))
(report "on a syntax object" (syntax->datum (swap-ends #'(1 two "three" (4)))))
(report "on a list" (swap-ends '(1 2 3)))
(report "no match" (swap-ends #'(1)))
(report "identifiers" (map identifier? (list #'a 'a #'(a) 1)))
(report "bindings"
        (list (free-identifier=? #'car #'car) (free-identifier=? #'car (let ((car 1)) #'car))))
(report "temporaries" (apply bound-identifier=? (generate-temporaries '(1 2))))

(define (twice-over form) #`(begin #,form #,form))
(define-syntax twice (lambda (form) (syntax-case form () ((_ e) (twice-over #'e)))))
(define hits 0)
(eval '(twice (set! hits (+ hits 1))) top)
(report "the program's macro" hits)
(report "an evaluated macro"
        (eval '(let-syntax ((flip (lambda (x) (syntax-case x () ((_ a ...) (reverse #'(a ...)))))))
                 (flip 1 2 list))
              top))
(report "eval in a transformer"
        (eval '(let-syntax ((now (lambda (x) (eval '(twice (* 6 7)) (interaction-environment)))))
                (now))
              top))

(define (outcome form)
  (call/cc (lambda (k) (with-exception-handler (lambda (e) (k (if (symbol? e) e 'error)))
                                               (lambda () (eval form top))))))
(define-syntax picky
  (lambda (form)
    (syntax-case form ()
      ((_ 1) (syntax-violation #f "not one" form))
      ((_ 2) (raise 'own-object))
      ((_ 3) #''fine))))
(report "errors" (map outcome '((picky 1) (picky 2) (picky) (picky 3))))
(report "after many errors"
        (do ((i 0 (+ i 1))) ((= i 200) (outcome '(picky 3))) (outcome '(list (picky 2)))))

(let ((name (gensym)))
  (eval `(define ,name 'hidden) top)
  (report "an uninterned name" (list (eval name top) (eq? name (eval `',name top)))))
(let ((ring (list 1 2)))
  (set-cdr! (cdr ring) ring)
  (report "a quoted object" (eq? ring (eval `(twice ',ring) top))))
