(define-library (shapes circle)
  (import (except (scheme base) square) (only (shapes log) note!))
  (export make area)
  (begin (define (make radius) (list radius)))
  (begin
    (define (area it) (* 3 (square (car it))))
    (define (square x) (note! 'own-square) (* x x))
    (note! 'circle)))
