;;; Queues from which any member can leave in constant time.
;;;
;;; A ring is a circle of nodes, one of which is its head. A node that joins an empty ring is not
;;; linked in, but lends its item to the head. Most rings never have two members, and that spares
;;; them most of their stores.

(define-library (brolga internal threads rings)
  (import (brolga internal primitives))
  (export make-ring make-node set-node-item!
          in-ring? ring-empty? ring-first ring-add! ring-remove! ring->list)
  (begin
    (define-record-type %node
      (node-of item next previous)
      node?
      (item node-item set-node-item!)
      (next node-next set-next!)              ; #f unless it is linked in
      (previous node-previous set-previous!)) ; #f unless it is in a ring

    (define (make-node item) (node-of item #f #f))

    (define (make-ring)
      (let ((head (make-node #f)))
        (set-next! head head)
        (set-previous! head head)
        head))

    (define (in-ring? node) (node-previous node))

    ;; The item that has been there longest, or #f.
    (define (ring-first ring) (or (node-item ring) (node-item (node-next ring))))

    (define (ring-empty? ring) (not (ring-first ring)))

    ;; The node must be in no ring.
    (define (ring-add! ring node)
      (let ((last (node-previous ring)))
        (set-previous! node last)
        (cond ((ring-empty? ring) (set-node-item! ring (node-item node)))
              (else (set-next! node ring)
                    (set-next! last node)
                    (set-previous! ring node)))))

    ;; Takes a node out of its ring, if it is in one.
    (define (ring-remove! node)
      (let ((next (node-next node))
            (previous (node-previous node)))
        (cond (next (set-next! previous next)
                    (set-previous! next previous)
                    (set-next! node #f))
              (previous (set-node-item! previous #f)))
        (set-previous! node #f)))

    (define (ring->list ring)
      (let loop ((node (node-previous ring)) (items '()))
        (cond ((not (eq? node ring)) (loop (node-previous node) (cons (node-item node) items)))
              ((node-item ring) (cons (node-item ring) items))
              (else items))))))
