;;; Keeps a large table of trees alive while replacing them at random.
(import (scheme base) (scheme read) (scheme write))

(define seed 1)
(define (random-below bound)
  (set! seed (modulo (* seed 16807) 2147483647))
  (modulo seed bound))

(define-record-type branch
  (make-branch label left right)
  branch?
  (label branch-label)
  (left branch-left set-branch-left!)
  (right branch-right))

(define (grow depth)
  (if (= depth 0)
      (list (random-below 100) "leaf")
      (let* ((left (grow (- depth 1))) (right (grow (- depth 1))))
        (make-branch depth left right))))

(define (weigh tree)
  (if (branch? tree)
      (+ (branch-label tree) (weigh (branch-left tree)) (weigh (branch-right tree)))
      (car tree)))

(let* ((size (read))
       (table (make-vector size #f)))
  (do ((i 0 (+ i 1))) ((= i size))
    (vector-set! table i (grow 6)))
  (do ((i 0 (+ i 1))) ((= i (* 6 size)))
    (let ((place (random-below size)))
      (weigh (grow 5))
      (if (even? i)
          (vector-set! table place (grow 6))
          (set-branch-left! (vector-ref table place) (grow 5)))))
  (write (do ((i 0 (+ i 1)) (total 0 (+ total (weigh (vector-ref table i))))) ((= i size) total)))
  (newline))
