;;; Finds the edit distance between two strings by dynamic programming.
(import (scheme base) (scheme read) (scheme write))

(define seed 1)
(define (random-below bound)
  (set! seed (modulo (* seed 16807) 2147483647))
  (modulo seed bound))

(define (random-string size)
  (let ((result (make-string size)))
    (do ((i 0 (+ i 1))) ((= i size) result)
      (string-set! result i (string-ref "acgt" (random-below 4))))))

(define (edit-distance a b)
  (let ((width (+ (string-length b) 1)))
    (let rows ((i 0)
               (above (do ((row (make-vector width)) (j 0 (+ j 1))) ((= j width) row)
                        (vector-set! row j j)))
               (row (make-vector width 0)))
      (if (= i (string-length a))
          (vector-ref above (- width 1))
          (begin
            (vector-set! row 0 (+ i 1))
            (do ((j 1 (+ j 1))) ((= j width))
              (vector-set! row j
                           (min (+ (vector-ref above j) 1)
                                (+ (vector-ref row (- j 1)) 1)
                                (+ (vector-ref above (- j 1))
                                   (if (char=? (string-ref a i) (string-ref b (- j 1))) 0 1)))))
            (rows (+ i 1) row above))))))

(let* ((size (read)) (a (random-string size)) (b (random-string size)))
  (write (edit-distance a b))
  (newline))
