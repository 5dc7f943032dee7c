;;; Turns tree walks into generators with call/cc, and merges them.
(import (scheme base) (scheme read) (scheme write))

(define (make-generator walk)
  (define return #f)
  (define (resume _)
    (walk (lambda (item)
            (call/cc (lambda (k) (set! resume k) (return item)))))
    (return #f))
  (lambda ()
    (call/cc (lambda (k) (set! return k) (resume #f)))))

(define (make-tree low high step)
  (if (= (+ low 1) high)
      (* low step)
      (let ((middle (quotient (+ low high) 2)))
        (cons (make-tree low middle step) (make-tree middle high step)))))

(define (leaves tree)
  (make-generator
   (lambda (yield)
     (let walk ((tree tree))
       (if (pair? tree)
           (begin (walk (car tree)) (walk (cdr tree)))
           (yield tree))))))

(define (common-items left right)
  (make-generator
   (lambda (yield)
     (let loop ((a (left)) (b (right)))
       (cond ((not (and a b)))
             ((< a b) (loop (left) b))
             ((> a b) (loop a (right)))
             (else (yield a) (loop (left) (right))))))))

(define (sum generator)
  (do ((item (generator) (generator)) (total 0 (+ total item))) ((not item) total)))

(let ((twos (make-tree 0 100000 2)) (threes (make-tree 0 100000 3)))
  (write (do ((rounds (read) (- rounds 1))
              (total 0 (+ total (sum (common-items (leaves twos) (leaves threes))))))
             ((= rounds 0) total)))
  (newline))
