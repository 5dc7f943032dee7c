;; Libraries may come ahead of the program in its own file.
(define-library (stack)
  (import (scheme base))
  (export push! items (rename push! add!))
  (begin
    (define items '())
    (define-syntax push! (syntax-rules () ((_ x) (set! items (cons x items)))))))

(define-library (unused)
  (import (scheme write))
  (export display))

(define-library (lists plus)
  (import (rename (scheme base) (length plain-length)) (stack))
  (export length car)
  (begin (define (length x) (push! 'measured) (if (string? x) (string-length x) (plain-length x)))))

(import (except (scheme base) length) (scheme write) (stack) (lists plus))

(add! (length "four"))
(write (list items (car '(1)) (cond-expand ((library (unused)) 'known) (else 'unknown))))
(newline)
