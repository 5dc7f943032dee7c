;; Finds the most prefix reversals that any permutation needs to bring its zero to the front.
(import (scheme base) (scheme read) (scheme write))

(define (swap! stack i j)
  (let ((first (vector-ref stack i)))
    (vector-set! stack i (vector-ref stack j))
    (vector-set! stack j first)))

(define (count-flips! stack)
  (do ((flips 0 (+ flips 1))) ((= (vector-ref stack 0) 0) flips)
    (do ((i 0 (+ i 1)) (j (vector-ref stack 0) (- j 1))) ((>= i j))
      (swap! stack i j))))

(define (most-flips stack scratch fixed)
  (let ((size (vector-length stack)))
    (if (= fixed size)
        (do ((i 0 (+ i 1))) ((= i size) (count-flips! scratch))
          (vector-set! scratch i (vector-ref stack i)))
        (let next ((i fixed) (most 0))
          (if (= i size)
              most
              (begin
                (swap! stack fixed i)
                (let ((flips (most-flips stack scratch (+ fixed 1))))
                  (swap! stack fixed i)
                  (next (+ i 1) (max most flips)))))))))

(let* ((size (read)) (stack (make-vector size)))
  (do ((i 0 (+ i 1))) ((= i size))
    (vector-set! stack i i))
  (write (most-flips stack (make-vector size 0) 0))
  (newline))
