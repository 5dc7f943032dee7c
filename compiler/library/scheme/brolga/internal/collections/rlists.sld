;;; Random-access lists, after Okasaki's "Purely Functional Random-Access Lists". A list is a chain
;;; of blocks whose sizes are each one less than a power of two. The sizes increase along the chain,
;;; except that the first two may be equal, so a length has only one layout.

(define-library (brolga internal collections rlists)
  (import (scheme base)
          (scheme case-lambda)
          (only (brolga internal primitives) %wrong-type %out-of-range)
          (only (srfi 69) make-hash-table hash-table-ref/default hash-table-set!)
          (brolga internal arguments)
          (only (brolga internal lists walking) check-list)
          (only (brolga internal lists folds) fold fold-right)
          (brolga internal collections pairs))
  (export rquote rpair? rcons rcar rcdr rlist list->rlist rlist->list make-rlist rlist? rlength
          rlength<=? rlist-tail rlist-ref rlist-set rlist-ref/update rreverse rappend rmap rfor-each
          ;; For the compositions of `rcar` and `rcdr`.
          first-of rest-of)
  (begin
    ;;; Pairs

    ;; Whether `object` is a random-access pair.
    (define (rpair? object) (block? object))

    ;; A random-access pair of `first` and `rest`, in constant time.
    (define (rcons first rest)
      (let ((next (and (block? rest) (block-rest rest))))
        (if (and (block? next) (= (block-size rest) (block-size next)))
            (block (+ 1 (* 2 (block-size rest)))
                   (fork first (block-tree rest) (block-tree next))
                   (block-rest next))
            (block 1 first rest))))

    (define (half size) (quotient size 2))

    (define (first-of who pair)
      (check who block? "a random-access pair" pair)
      (if (= (block-size pair) 1) (block-tree pair) (fork-root (block-tree pair))))

    (define (rest-of who pair)
      (check who block? "a random-access pair" pair)
      (let ((size (block-size pair)) (tree (block-tree pair)))
        (if (= size 1)
            (block-rest pair)
            (block (half size) (fork-left tree)
                   (block (half size) (fork-right tree) (block-rest pair))))))

    ;; The first part of a random-access pair.
    (define (rcar pair) (first-of 'rcar pair))

    ;; The second part of a random-access pair.
    (define (rcdr pair) (rest-of 'rcdr pair))

    ;;; Making lists

    ;; A random-access list of the arguments.
    (define (rlist . elements) (fold-right rcons '() elements))

    ;; A random-access list with the elements of an ordinary one.
    (define (list->rlist elements)
      (check-list 'list->rlist elements)
      (fold-right rcons '() elements))

    ;; A random-access list that holds `fill` `count` times, in logarithmic time and space.
    (define make-rlist
      (case-lambda
        ((count) (make-rlist count 0))
        ((count fill)
         (check-count 'make-rlist count)
         (let add-block ((count count) (rest '()))
           (if (= count 0)
               rest
               (let grow ((size 1) (tree fill))
                 (if (> (+ 1 (* 2 size)) count)
                     (add-block (- count size) (block size tree rest))
                     (grow (+ 1 (* 2 size)) (fork fill tree tree)))))))))

    ;; (rquote datum): The constant `datum`, with random-access pairs in place of its pairs.
    (define-syntax rquote
      (syntax-rules ()
        ((_ (first . rest)) (converted-constant '(first . rest)))
        ((_ #(element ...)) (converted-constant '#(element ...)))
        ((_ datum) 'datum)))

    ;; A constant must be the same object each time that it is evaluated.
    (define conversions (make-hash-table eq?))

    (define (converted-constant datum)
      (define (convert)
        (if (vector? datum)
            (vector-map converted-constant datum)
            (rcons (converted-constant (car datum)) (converted-constant (cdr datum)))))
      (if (or (pair? datum) (vector? datum))
          (case (hash-table-ref/default conversions datum 'new)
            ((new) (hash-table-set! conversions datum 'under-way)
                   (let ((result (convert)))
                     (hash-table-set! conversions datum result)
                     result))
            ((under-way) (%wrong-type 'rquote "a constant without cycles" datum))
            (else => values))
          datum))

    ;;; Lengths, in logarithmic time

    ;; Whether `object` is the empty list, or a chain of random-access pairs that ends in it.
    (define (rlist? object) (if (block? object) (rlist? (block-rest object)) (null? object)))

    (define (check-rlist who object) (check who rlist? "a random-access list" object))

    (define (pair-count chain)
      (if (block? chain) (+ (block-size chain) (pair-count (block-rest chain))) 0))

    ;; The number of elements.
    (define (rlength list)
      (check-rlist 'rlength list)
      (pair-count list))

    ;; Whether `object` is a chain of at least `count` random-access pairs.
    (define (rlength<=? object count)
      (check-count 'rlength<=? count)
      (let loop ((chain object) (wanted count))
        (or (<= wanted 0)
            (and (block? chain) (loop (block-rest chain) (- wanted (block-size chain)))))))

    ;;; Indices, in logarithmic time

    (define (beyond-end who chain index)
      (check who block? "a random-access pair" chain)
      (%out-of-range who index 0 (pair-count chain)))

    ;; What follows the first `count` pairs.
    (define (rlist-tail chain count)
      (check-count 'rlist-tail count)
      (let loop ((rest chain) (left count))
        (cond ((= left 0) rest)
              ((not (block? rest)) (%out-of-range 'rlist-tail count 0 (+ (pair-count chain) 1)))
              ((>= left (block-size rest)) (loop (block-rest rest) (- left (block-size rest))))
              (else (loop (rest-of 'rlist-tail rest) (- left 1))))))

    (define (tree-ref tree size index)
      (cond ((= size 1) tree)
            ((= index 0) (fork-root tree))
            ((<= index (half size)) (tree-ref (fork-left tree) (half size) (- index 1)))
            (else (tree-ref (fork-right tree) (half size) (- index 1 (half size))))))

    (define (tree-set tree size index element)
      (if (= size 1)
          element
          (let ((root (fork-root tree)) (left (fork-left tree)) (right (fork-right tree))
                (side (half size)))
            (cond ((= index 0) (fork element left right))
                  ((<= index side) (fork root (tree-set left side (- index 1) element) right))
                  (else (fork root left (tree-set right side (- index 1 side) element)))))))

    (define (element-at who chain index)
      (check-count who index)
      (let loop ((rest chain) (offset index))
        (cond ((not (block? rest)) (beyond-end who chain index))
              ((< offset (block-size rest)) (tree-ref (block-tree rest) (block-size rest) offset))
              (else (loop (block-rest rest) (- offset (block-size rest)))))))

    ;; The element at `index`.
    (define (rlist-ref chain index) (element-at 'rlist-ref chain index))

    ;; A chain like the given one, but with `element` at `index`.
    (define (rlist-set chain index element)
      (check-count 'rlist-set index)
      (let loop ((rest chain) (offset index))
        (unless (block? rest) (beyond-end 'rlist-set chain index))
        (let ((size (block-size rest)) (tree (block-tree rest)))
          (if (< offset size)
              (block size (tree-set tree size offset element) (block-rest rest))
              (block size tree (loop (block-rest rest) (- offset size)))))))

    ;; Returns the element at `index`, and a chain that holds there what `change` makes of it.
    (define (rlist-ref/update chain index change)
      (check-procedure 'rlist-ref/update change)
      (let ((element (element-at 'rlist-ref/update chain index)))
        (values element (rlist-set chain index (change element)))))

    ;;; Whole lists

    (define (fold-elements combine seed list)
      (define (fold-tree tree size seed)
        (if (= size 1)
            (combine tree seed)
            (fold-tree (fork-right tree) (half size)
                       (fold-tree (fork-left tree) (half size) (combine (fork-root tree) seed)))))
      (do ((list list (block-rest list))
           (seed seed (fold-tree (block-tree list) (block-size list) seed)))
          ((null? list) seed)))

    (define (elements-of list) (reverse (fold-elements cons '() list)))

    ;; An ordinary list with the elements of a random-access one.
    (define (rlist->list list)
      (check-rlist 'rlist->list list)
      (elements-of list))

    ;; The elements in the opposite order.
    (define (rreverse list)
      (check-rlist 'rreverse list)
      (fold-elements rcons '() list))

    ;; The elements of each list in turn. The last argument may be anything, and ends the chain.
    (define (rappend . lists)
      (let join ((lists lists))
        (cond ((null? lists) '())
              ((null? (cdr lists)) (car lists))
              (else (check-rlist 'rappend (car lists))
                    (fold rcons (join (cdr lists)) (fold-elements cons '() (car lists)))))))

    (define (check-mapping who procedure list others)
      (check-procedure who procedure)
      (check-rlist who list)
      (for-each (lambda (other)
                  (check-rlist who other)
                  (unless (= (pair-count other) (pair-count list))
                    (%wrong-type who "lists of one length" (map pair-count (cons list others)))))
                others))

    ;; A list of what `f` returns for the elements at each index. The lists must be equally long.
    (define (rmap f list . others)
      (define (map-tree tree size)
        (if (= size 1)
            (f tree)
            (let* ((root (f (fork-root tree))) (left (map-tree (fork-left tree) (half size))))
              (fork root left (map-tree (fork-right tree) (half size))))))
      (define (map-blocks list)
        (if (null? list)
            '()
            (let ((tree (map-tree (block-tree list) (block-size list))))
              (block (block-size list) tree (map-blocks (block-rest list))))))
      (check-mapping 'rmap f list others)
      (if (null? others)
          (map-blocks list)
          (list->rlist (apply map f (map elements-of (cons list others))))))

    ;; Calls `f` with the elements at each index, in order. The lists must be equally long.
    (define (rfor-each f list . others)
      (check-mapping 'rfor-each f list others)
      (if (null? others)
          (fold-elements (lambda (element nothing) (f element) nothing) (if #f #f) list)
          (apply for-each f (map elements-of (cons list others)))))))
