;; Finds the largest eigenvalue of a matrix whose entries are computed as they are needed.
(import (scheme base) (scheme inexact) (scheme read) (scheme write))

(define (entry i j)
  (/ 1.0 (+ (quotient (* (+ i j) (+ i j 1)) 2) i 1)))

(define (multiply! target source entry)
  (let ((size (vector-length source)))
    (do ((i 0 (+ i 1))) ((= i size))
      (let sum-from ((j 0) (sum 0))
        (if (< j size)
            (sum-from (+ j 1) (+ sum (* (entry i j) (vector-ref source j))))
            (vector-set! target i sum))))))

(define (multiply-by-square! target source scratch)
  (multiply! scratch source entry)
  (multiply! target scratch (lambda (i j) (entry j i))))

(define (dot u v)
  (do ((i 0 (+ i 1))
       (sum 0.0 (+ sum (* (vector-ref u i) (vector-ref v i)))))
      ((= i (vector-length u)) sum)))

(let* ((size (read))
       (u (make-vector size 1.0))
       (v (make-vector size 0.0))
       (scratch (make-vector size 0.0)))
  (do ((round 0 (+ round 1))) ((= round 10))
    (multiply-by-square! v u scratch)
    (multiply-by-square! u v scratch))
  (write (exact (floor (* 1e9 (sqrt (/ (dot u v) (dot v v)))))))
  (newline))
