(define-library (shapes square)
  (export make area with-area note!)
  (import (scheme base) (shapes log))
  (begin
    (define-record-type shape (make side) shape? (side side))
    (define (area it) (square (side it)))
    (define-syntax with-area
      (syntax-rules () ((_ (name it) body) (let ((name (square (side it)))) body))))
    (note! 'square)))
