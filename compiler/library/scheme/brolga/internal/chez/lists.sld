;;; What Chez Scheme adds to R6RS for lists, and property lists.

(define-library (brolga internal chez lists)
  (import (scheme base)
          (scheme case-lambda)
          (only (brolga internal primitives) %wrong-type)
          (brolga internal arguments)
          (brolga internal lists walking)
          (only (brolga internal lists parts) cons* iota last-pair append! reverse!)
          (brolga internal lists sort)
          (only (brolga internal printing flat) find-labels)
          (only (brolga internal hash-tables shared)
                make-hash-table hash-table-ref/default hash-table-set!)
          (only (brolga internal textbook extras) list-head sort sort!))
  (export (rename cons* list*) iota last-pair append! reverse! list-head list-copy make-list
          sort sort! merge (rename merge merge!) enumerate atom? andmap ormap
          remq! remv! remove! subst substq substv subst! substq! substv!
          putprop getprop remprop property-list)
  (begin
    ;; Tells whether an object is anything but a pair.
    (define (atom? object) (not (pair? object)))

    ;; Gives the indices of a list's elements, from 0 upwards.
    (define (enumerate items)
      (check-list 'enumerate items)
      (iota (length items)))

    ;; Merges two lists that are sorted by `less?`. On a tie the first list's element goes first.
    (define (merge less? items others)
      (check-procedure 'merge less?)
      (check-list 'merge items)
      (check-list 'merge others)
      (merged-lists less? items others))

    ;; (andmap test list others ...): Applies `test` across the lists, and gives #f as soon as it
    ;; does. Otherwise the result is that of the last call, or #t.
    (define-across-lists (andmap) (next call last?)
      (if (last?) (call) (and (call) (next)))
      #t)

    ;; (ormap test list others ...): Applies `test` across the lists, and gives its first true
    ;; result.
    (define-across-lists (ormap) (next call last?)
      (if (last?) (call) (or (call) (next)))
      #f)

    (define (unlink! who same? unwanted items)
      (check-list who items)
      (let ((front (cons #f items)))
        (let loop ((before front))
          (cond ((null? (cdr before)) (cdr front))
                ((same? unwanted (cadr before)) (set-cdr! before (cddr before)) (loop before))
                (else (loop (cdr before)))))))

    ;; Unlinks the elements that are `eq?` to an object, and gives what is left of the list.
    (define (remq! object items) (unlink! 'remq! eq? object items))

    ;; Unlinks the elements that are `eqv?` to an object, and gives what is left of the list.
    (define (remv! object items) (unlink! 'remv! eqv? object items))

    ;; Unlinks the elements that are `equal?` to an object, and gives what is left of the list.
    (define (remove! object items) (unlink! 'remove! equal? object items))

    ;; A cycle is looked for only this many pairs down.
    (define suspicious-depth 50000)

    ;; `rebuild` takes a pair and its new car and cdr.
    (define (substitute who same? rebuild new old tree)
      (let visit ((x tree) (depth 0))
        (cond ((same? old x) new)
              ((pair? x)
               (when (and (= depth suspicious-depth) (find-labels x #f))
                 (%wrong-type who "a finite tree" tree))
               (let* ((first (visit (car x) (+ depth 1)))
                      (rest (visit (cdr x) (+ depth 1))))
                 (if (and (eq? first (car x)) (eq? rest (cdr x))) x (rebuild x first rest))))
              (else x))))

    (define (fresh-pair pair first rest) (cons first rest))
    (define (same-pair pair first rest) (set-car! pair first) (set-cdr! pair rest) pair)

    ;; Gives a tree of pairs with `new` in place of each part that is `equal?` to `old`.
    (define (subst new old tree) (substitute 'subst equal? fresh-pair new old tree))

    ;; Like `subst`, but compares with `eq?`.
    (define (substq new old tree) (substitute 'substq eq? fresh-pair new old tree))

    ;; Like `subst`, but compares with `eqv?`.
    (define (substv new old tree) (substitute 'substv eqv? fresh-pair new old tree))

    ;; Like `subst`, but changes the tree.
    (define (subst! new old tree) (substitute 'subst! equal? same-pair new old tree))

    ;; Like `substq`, but changes the tree.
    (define (substq! new old tree) (substitute 'substq! eq? same-pair new old tree))

    ;; Like `substv`, but changes the tree.
    (define (substv! new old tree) (substitute 'substv! eqv? same-pair new old tree))

    ;;; Property lists

    ;; From symbols to association lists.
    (define properties (make-hash-table eq?))

    (define (properties-of who symbol)
      (check who symbol? "a symbol" symbol)
      (hash-table-ref/default properties symbol '()))

    ;; Gives a symbol's property a value.
    (define (putprop symbol key value)
      (let* ((entries (properties-of 'putprop symbol))
             (entry (assq key entries)))
        (if entry
            (set-cdr! entry value)
            (hash-table-set! properties symbol (cons (cons key value) entries)))))

    ;; Gives the value of a symbol's property, or else the default, which is #f if left out.
    (define getprop
      (case-lambda
        ((symbol key) (getprop symbol key #f))
        ((symbol key default)
         (let ((entry (assq key (properties-of 'getprop symbol))))
           (if entry (cdr entry) default)))))

    ;; Takes a property away from a symbol.
    (define (remprop symbol key)
      (let* ((entries (properties-of 'remprop symbol))
             (entry (assq key entries)))
        (when entry (hash-table-set! properties symbol (remq! entry entries)))))

    ;; Gives a symbol's keys and values in one list, each key before its value.
    (define (property-list symbol)
      (let loop ((entries (properties-of 'property-list symbol)))
        (if (null? entries) '() (cons* (caar entries) (cdar entries) (loop (cdr entries))))))))
