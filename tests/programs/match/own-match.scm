;; A file with no `import` may define its own `match`, even below its first use.
(define (matches? pattern datum) (not (eq? (match pattern datum '()) 'failed)))

(define (match pattern datum bindings) (if (equal? pattern datum) bindings 'failed))

(begin (import (examples)))
(show (matches? '(a) '(a)) (matches? 'a 'b))
