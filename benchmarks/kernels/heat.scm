;; Spreads heat over a square plate, which is stored row after row in one vector.
(import (scheme base) (scheme read) (scheme write))

(define size (read))
(define steps (read))

(define (place row column) (+ (* row size) column))

(define (relax! old new)
  (do ((row 1 (+ row 1))) ((>= row (- size 1)))
    (do ((column 1 (+ column 1))) ((>= column (- size 1)))
      (vector-set! new (place row column)
                   (* 0.25 (+ (vector-ref old (place (- row 1) column))
                              (vector-ref old (place (+ row 1) column))
                              (vector-ref old (place row (- column 1)))
                              (vector-ref old (place row (+ column 1)))))))))

(define (make-plate)
  (let ((plate (make-vector (* size size) 1.0)))
    (vector-fill! plate 100.0 0 size)
    plate))

(let next ((step 0) (old (make-plate)) (new (make-plate)))
  (cond ((< step steps)
         (relax! old new)
         (next (+ step 1) new old))
        (else
         (write (exact (floor (* 1e9 (vector-ref old (place 20 20))))))
         (newline))))
