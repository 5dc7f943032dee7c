;;; Solves a dense linear system by elimination, in vectors of floats.
(import (scheme base) (scheme read) (scheme write))

(define seed 1)
(define (random-below bound)
  (set! seed (modulo (* seed 16807) 2147483647))
  (modulo seed bound))

(define (build-vector size make)
  (let ((result (make-vector size)))
    (do ((i 0 (+ i 1))) ((= i size) result)
      (vector-set! result i (make i)))))

(define (swap! rows i j)
  (let ((row (vector-ref rows i)))
    (vector-set! rows i (vector-ref rows j))
    (vector-set! rows j row)))

(define (pivot-row rows column)
  (define (size-at row) (abs (vector-ref (vector-ref rows row) column)))
  (do ((row column (+ row 1))
       (best column (if (> (size-at row) (size-at best)) row best)))
      ((= row (vector-length rows)) best)))

;; Each row ends with its right-hand side.
(define (solve! rows)
  (let ((size (vector-length rows)))
    (do ((column 0 (+ column 1))) ((= column size))
      (swap! rows column (pivot-row rows column))
      (let ((pivot (vector-ref rows column)))
        (vector-for-each
         (lambda (row)
           (unless (eq? row pivot)
             (let ((factor (/ (vector-ref row column) (vector-ref pivot column))))
               (do ((k column (+ k 1))) ((> k size))
                 (vector-set! row k (- (vector-ref row k) (* factor (vector-ref pivot k))))))))
         rows)))
    (build-vector size (lambda (i)
                         (let ((row (vector-ref rows i)))
                           (/ (vector-ref row size) (vector-ref row i)))))))

(let* ((size (read))
       (make-row (lambda (_) (build-vector (+ size 1) (lambda (_) (- (/ (random-below 2000) 1000.0) 1.0)))))
       (solution (solve! (build-vector size make-row))))
  (write (exact (round (* 1000 (apply + (vector->list solution))))))
  (newline))
