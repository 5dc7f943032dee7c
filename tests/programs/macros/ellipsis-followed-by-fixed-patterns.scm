;; An ellipsis followed by more patterns matches zero or more items, and neighbouring groups keep
;; their own lengths.
(import (scheme base) (examples))

(define-syntax split-last
  (syntax-rules ()
    ((_ (front ...) ... (back ...))
     (list (list (list front ...) ...) (list back ...)))))
(show (split-last (7 8 9)))
(show (split-last (1) (7 8 9)))
(show (split-last () (1 2) (3) ()))

(define-syntax ends
  (syntax-rules ()
    ((_ first middle ... y z) (list first (list middle ...) y z))
    ((_ . other) 'too-short)))
(show (ends 1 2))
(show (ends 1 2 3))
(show (ends 1 2 3 4 5 6))

(define-syntax vector-ends
  (syntax-rules ()
    ((_ #((key val ...) ... (last ...)))
     '((key ...) ((val ...) ...) (last ...)))))
(show (vector-ends #((p q r))))
(show (vector-ends #((a 1 2) (b) (p q r))))

(define-syntax with-tail
  (syntax-rules ()
    ((_ (item ... last . tail)) '((item ...) last tail))))
(show (with-tail (a . b)))
(show (with-tail (a b c)))
