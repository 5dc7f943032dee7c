;;; How a character set is stored.
;;;
;;; A set is a tree of code points. No set holds a surrogate, and no set ever changes. A set defined
;;; by a Unicode property answers membership from its predicate, and works out its tree only if that
;;; is asked for.

(define-library (brolga internal text char-sets)
  (import (scheme base)
          (only (brolga internal primitives) %wrong-type)
          (brolga internal text code-trees))
  (export char-set? tree->char-set predicate->char-set tree-of char-set-contains?
          ranges->tree chars->tree fold-members)
  (begin
    (define-record-type %char-set
      (make-char-set predicate tree)
      ;; Whether the object is a set of characters.
      char-set?
      (predicate char-set-predicate)
      (tree known-tree set-known-tree!))

    (define (tree->char-set tree) (make-char-set #f tree))

    ;; The predicate must be false of private-use and unassigned characters.
    (define (predicate->char-set member?) (make-char-set member? #f))

    (define (tree-of who set)
      (cond ((not (char-set? set)) (%wrong-type who "a character set" set))
            ((known-tree set))
            (else (set-known-tree! set (predicate->tree (char-set-predicate set)))
                  (known-tree set))))

    ;; Skips the surrogates and the planes that have no assigned characters.
    (define (predicate->tree member?)
      (tree-filter (lambda (code) (member? (integer->char code)))
                   (ranges->tree '(0 #xD800 #xF900 #x40000 #xE0000 #xE1000))))

    ;; `bounds` lists the first member of each range, and then the first code point after it.
    (define (ranges->tree bounds)
      (if (null? bounds)
          empty-tree
          (tree-union (range-tree (car bounds) (cadr bounds)) (ranges->tree (cddr bounds)))))

    ;; Whether the character is a member of the set.
    (define (char-set-contains? set char)
      (cond ((not (char-set? set)) (%wrong-type 'char-set-contains? "a character set" set))
            ((not (char? char)) (%wrong-type 'char-set-contains? "a character" char))
            ((char-set-predicate set) => (lambda (member?) (member? char)))
            (else (tree-contains? (known-tree set) (char->integer char)))))

    (define (chars->tree who chars)
      (unless (list? chars) (%wrong-type who "a list" chars))
      (codes->tree (map (lambda (char)
                          (unless (char? char) (%wrong-type who "a character" char))
                          (char->integer char))
                        chars)))

    ;; Visits the members in increasing order.
    (define (fold-members who combine seed set)
      (unless (procedure? combine) (%wrong-type who "a procedure" combine))
      (tree-fold (lambda (code seed) (combine (integer->char code) seed)) seed (tree-of who set)))))
