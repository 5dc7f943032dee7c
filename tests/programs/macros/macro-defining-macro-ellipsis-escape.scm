;; Escaped and custom ellipses work in macros that define other macros.
(import (scheme base) (examples))

(define-syntax define-repeater
  (syntax-rules ()
    ((_ name)
     (define-syntax name
       (syntax-rules ()
         ((_ count step (... ...))
          (let again ((left count))
            (when (> left 0)
              step (... ...)
              (again (- left 1))))))))))
;; The new macro shares its name with the loop label in its template.
(define-repeater again)
(define total 0)
(again 4 (set! total (+ total 1)) (set! total (* total 2)))
(show total)
(show (let ((left 0)) (again 3 (again 2 (set! left (+ left 1)))) left))

(define-syntax define-prefixer
  (syntax-rules ()
    ((_ name fixed ...)
     (define-syntax name
       (syntax-rules ()
         ((_ extra (... ...)) (list fixed ... extra (... ...))))))))
(define-prefixer after-ab 'a 'b)
(show (after-ab))
(show (after-ab 1 2 3))

;; A whole escaped template still has its pattern variables replaced.
(define-syntax define-tagger
  (syntax-rules ()
    ((_ name tag)
     (define-syntax name
       (... (syntax-rules ()
              ((_ x ...) (list (cons tag x) ...))))))))
(define-tagger reds 'red)
(show (reds 1 2))

(define-syntax define-zipper
  (syntax-rules etc ()
    ((_ name head etc)
     (define-syntax name
       (syntax-rules ()
         ((_ (l r) ...) '(head etc (l ...) (r ...))))))))
(define-zipper unzip h1 h2)
(show (unzip (a 1) (b 2)))
