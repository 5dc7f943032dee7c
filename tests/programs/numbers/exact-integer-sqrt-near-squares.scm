;; exact-integer-sqrt is right just below, at and just above large perfect squares.
(import (scheme base) (examples))

(define (root n) (call-with-values (lambda () (exact-integer-sqrt n)) list))
(define (around r)
  (let ((sq (* r r)))
    (list (equal? (root (- sq 1)) (list (- r 1) (* 2 (- r 1))))
          (equal? (root sq) (list r 0))
          (equal? (root (+ sq 1)) (list r 1))
          (equal? (root (+ sq r r)) (list r (* 2 r))))))

(show (map root '(0 1 2 3 4 24)))
(for-cases (r 67108865 94906267 (expt 2 30) (expt 2 31) 3037000500 (expt 2 32) (+ (expt 2 53) 1)
              (expt 2 64) (expt 3 1000))
  (show (around r)))
(show (root (- (expt 2 60) 1)))
(show (root (- (expt 2 63) 1)))
(show (root (expt 10 41)))
