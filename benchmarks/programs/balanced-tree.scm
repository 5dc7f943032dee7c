;;; Keeps a persistent AVL tree of records under random insertions and searches.
(import (scheme base) (scheme read) (scheme write))

(define seed 1)
(define (random-below bound)
  (set! seed (modulo (* seed 16807) 2147483647))
  (modulo seed bound))

(define-record-type node
  (make-node key value height left right)
  node?
  (key node-key)
  (value node-value)
  (height node-height)
  (left node-left)
  (right node-right))

(define (height tree) (if tree (node-height tree) 0))

(define (with-children node left right)
  (make-node (node-key node) (node-value node) (+ 1 (max (height left) (height right))) left right))

(define (rotate-left node left right)
  (with-children right (with-children node left (node-left right)) (node-right right)))

(define (rotate-right node left right)
  (with-children left (node-left left) (with-children node (node-right left) right)))

(define (lean tree) (- (height (node-right tree)) (height (node-left tree))))

(define (balance node left right)
  (case (- (height right) (height left))
    ((2) (rotate-left node left (if (negative? (lean right))
                                    (rotate-right right (node-left right) (node-right right))
                                    right)))
    ((-2) (rotate-right node
                        (if (positive? (lean left))
                            (rotate-left left (node-left left) (node-right left))
                            left)
                        right))
    (else (with-children node left right))))

(define (insert tree key value)
  (cond ((not tree) (make-node key value 1 #f #f))
        ((< key (node-key tree))
         (balance tree (insert (node-left tree) key value) (node-right tree)))
        ((> key (node-key tree))
         (balance tree (node-left tree) (insert (node-right tree) key value)))
        (else (make-node key value (node-height tree) (node-left tree) (node-right tree)))))

(define (search tree key default)
  (cond ((not tree) default)
        ((< key (node-key tree)) (search (node-left tree) key default))
        ((> key (node-key tree)) (search (node-right tree) key default))
        (else (node-value tree))))

(let loop ((left (read)) (tree #f) (total 0))
  (if (= left 0)
      (write (list (height tree) total))
      (let ((found (search tree (random-below 20000) 0)))
        (loop (- left 1) (insert tree (random-below 20000) (modulo left 100)) (+ total found)))))
(newline)
