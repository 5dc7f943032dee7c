;; Counts the points of a grid that stay in the Mandelbrot set.
(import (scheme base) (scheme read) (scheme write))

(define (stays? real imaginary limit)
  (let next ((x 0.0) (y 0.0) (turn 0))
    (cond ((= turn limit) #t)
          ((> (+ (* x x) (* y y)) 4) #f)
          (else (next (+ (- (* x x) (* y y)) real) (+ (* 2 x y) imaginary) (+ turn 1))))))

(define size (read))
(define limit (read))
(define count 0)

(do ((row 0 (+ row 1))) ((= row size))
  (do ((column 0 (+ column 1))) ((= column size))
    (when (stays? (- (/ (* 2.0 column) size) 1.5) (- (/ (* 2.0 row) size) 1) limit)
      (set! count (+ count 1)))))
(write count)
(newline)
