(define-library (counter)
  (import (scheme base))
  (export next! twice)
  (begin
    (define count 0)
    (define (next!) (set! count (+ count 1)) count)
    (define-syntax twice (syntax-rules () ((_ expr) (begin expr expr))))))
