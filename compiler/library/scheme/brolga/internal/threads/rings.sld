;;; Queues from which any member can leave in constant time.
;;;
;;; A ring is a circle of nodes, one of which is its head and holds nothing. A node that is in no
;;; ring is a circle by itself.

(define-library (brolga internal threads rings)
  (import (brolga internal primitives))
  (export make-ring make-node node-item set-node-item!
          ring-empty? ring-first ring-add! ring-remove! ring->list)
  (begin
    (define-record-type %node
      (node-of item next previous)
      node?
      (item node-item set-node-item!)
      (next node-next set-next!)
      (previous node-previous set-previous!))

    (define (isolate! node)
      (set-next! node node)
      (set-previous! node node))

    (define (make-node item)
      (let ((node (node-of item #f #f)))
        (isolate! node)
        node))

    (define (make-ring) (make-node #f))

    (define (ring-empty? ring) (eq? (node-next ring) ring))

    ;; The item that has been there longest, or #f.
    (define (ring-first ring) (node-item (node-next ring)))

    ;; The node must be in no ring.
    (define (ring-add! ring node)
      (let ((last (node-previous ring)))
        (set-next! node ring)
        (set-previous! node last)
        (set-next! last node)
        (set-previous! ring node)))

    ;; Takes a node out of whatever ring it is in.
    (define (ring-remove! node)
      (let ((next (node-next node))
            (previous (node-previous node)))
        (set-next! previous next)
        (set-previous! next previous)
        (isolate! node)))

    (define (ring->list ring)
      (let loop ((node (node-previous ring)) (items '()))
        (if (eq? node ring)
            items
            (loop (node-previous node) (cons (node-item node) items)))))))
