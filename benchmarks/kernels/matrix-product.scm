;; Multiplies square matrices of floats, each a vector of rows.
(import (scheme base) (scheme read) (scheme write))

(define (make-matrix size entry)
  (let ((rows (make-vector size)))
    (do ((i 0 (+ i 1))) ((= i size) rows)
      (let ((row (make-vector size 0.0)))
        (do ((j 0 (+ j 1))) ((= j size))
          (vector-set! row j (entry i j)))
        (vector-set! rows i row)))))

(define (matrix-ref matrix i j)
  (vector-ref (vector-ref matrix i) j))

(define (product a b size)
  (make-matrix size
               (lambda (i j)
                 (do ((k 0 (+ k 1))
                      (sum 0.0 (+ sum (* (matrix-ref a i k) (matrix-ref b k j)))))
                     ((= k size) sum)))))

(define size (read))
(define rounds (read))
(define step (make-matrix size (lambda (i j) (/ (inexact (modulo (+ i (* 3 j)) 7)) (* 3 size)))))

(do ((round 0 (+ round 1))
     (matrix step (product matrix step size)))
    ((= round rounds)
     (write (exact (floor (* 1e12 (matrix-ref matrix 1 2)))))
     (newline)))
