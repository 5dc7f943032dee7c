;;; What mappings, hashmaps, sets and bags have in common. Each is a dictionary: a tree or a trie
;;; of keys and values, with the rules by which its keys are told apart. In a set or a bag, a key's
;;; value is its count.
;;;
;;; A `kind` is one of the symbols `mapping`, `hashmap`, `set` and `bag`.

(define-library (brolga internal collections dictionaries)
  (import (scheme base)
          (scheme case-lambda)
          (scheme char)
          (only (brolga internal primitives)
                %wrong-type %fixnum? %eq-hash %eqv-hash %equal-hash %bitwise-and)
          (srfi 128)
          (brolga internal arguments)
          (brolga internal collections trees)
          (brolga internal collections tries))
  (export mapping? hashmap? set? bag? known-total remember-total! become!
          define-operation check-kind check-comparator check-key
          ordered-dictionary hashed-dictionary any-dictionary converted
          root-of with-root comparator-of key-order key-hash hash-if-possible entry-count
          with-entry has-key? put drop fold-entries search-entries revise dropped keep-entries
          dictionary-types refile-keys!)
  (begin
    ;;; Keys

    ;; The rules for a tree have `compare`, and those for a trie have `hash`. The other is #f.
    (define-record-type %rules
      (make-rules comparator fits? same? compare hash)
      #f
      (comparator rules-comparator)
      (fits? rules-type-test)
      (same? rules-equality)
      (compare rules-compare)
      (hash rules-hash))

    (define (rules-for comparator compare hash)
      (make-rules comparator
                  (comparator-type-test-predicate comparator)
                  (comparator-equality-predicate comparator)
                  compare
                  hash))

    (define (three-way comparator)
      (let* ((same? (comparator-equality-predicate comparator))
             (less? (comparator-ordering-predicate comparator))
             (numeric? (or (eq? less? <)
                           (eq? less? (comparator-ordering-predicate default-comparator)))))
        (lambda (a b)
          (cond ((and numeric? (%fixnum? a) (%fixnum? b)) (cond ((< a b) -1) ((> a b) 1) (else 0)))
                ((less? a b) -1)
                ((same? a b) 0)
                (else 1)))))

    ;; Gives #f if there is none. As in hash tables, the standard equivalences use their own.
    (define (hash-function comparator)
      (let ((same? (comparator-equality-predicate comparator)))
        (cond ((eq? same? eq?) (lambda (key) (%eq-hash key)))
              ((eq? same? eqv?) (lambda (key) (%eqv-hash key)))
              ((eq? same? equal?) (lambda (key) (%equal-hash key)))
              ((comparator-hashable? comparator) (comparator-hash-function comparator))
              ((eq? same? string=?) string-hash)
              ((eq? same? string-ci=?) string-ci-hash)
              (else #f))))

    (define (hash-by rules key)
      (let ((hash ((rules-hash rules) key)))
        (unless (or (%fixnum? hash) (exact-integer? hash))
          (%wrong-type 'comparator-hash "an exact integer from the hash function" hash))
        (%bitwise-and hash #xFFFFFFFFFFFFFFF)))

    ;;; The four types

    (define-record-type %mapping
      (make-mapping rules root)
      is-mapping?
      (rules mapping-rules)
      (root mapping-root set-mapping-root!))

    (define-record-type %hashmap
      (make-hashmap rules root)
      is-hashmap?
      (rules hashmap-rules)
      (root hashmap-root set-hashmap-root!))

    (define-record-type %set
      (make-set rules root)
      is-set?
      (rules set-rules)
      (root set-root set-set-root!))

    (define-record-type %bag
      (make-bag rules root total)
      is-bag?
      (rules bag-rules)
      (root bag-root set-bag-root!)
      (total known-total remember-total!)) ; the sum of the counts, or #f until someone asks

    ;; Whether `object` is a mapping.
    (define (mapping? object) (is-mapping? object))

    ;; Whether `object` is a hashmap.
    (define (hashmap? object) (is-hashmap? object))

    ;; Whether `object` is a set.
    (define (set? object) (is-set? object))

    ;; Whether `object` is a bag.
    (define (bag? object) (is-bag? object))

    (define (kind-of object)
      (cond ((mapping? object) 'mapping)
            ((hashmap? object) 'hashmap)
            ((set? object) 'set)
            ((bag? object) 'bag)
            (else #f)))

    (define (dictionary kind rules root)
      (case kind
        ((mapping) (make-mapping rules root))
        ((hashmap) (make-hashmap rules root))
        ((set) (make-set rules root))
        (else (make-bag rules root #f))))

    (define (rules-of d)
      (cond ((mapping? d) (mapping-rules d))
            ((hashmap? d) (hashmap-rules d))
            ((set? d) (set-rules d))
            (else (bag-rules d))))

    (define (root-of d)
      (cond ((mapping? d) (mapping-root d))
            ((hashmap? d) (hashmap-root d))
            ((set? d) (set-root d))
            (else (bag-root d))))

    (define (with-root d root) (dictionary (kind-of d) (rules-of d) root))
    (define (converted kind d) (dictionary kind (rules-of d) (root-of d)))

    ;; Gives a set or a bag the contents of another with its comparator, and returns it.
    (define (become! d model)
      (cond ((set? d) (set-set-root! d (set-root model)))
            (else (set-bag-root! d (bag-root model))
                  (remember-total! d (known-total model))))
      d)

    (define (comparator-of d) (rules-comparator (rules-of d)))
    (define (key-order d) (rules-compare (rules-of d)))
    (define (hashed? d) (rules-hash (rules-of d)))

    (define (key-hash d key)
      (if (hashed? d) (hash-by (rules-of d) key) (hash-if-possible (comparator-of d) key)))

    (define (hash-if-possible comparator object)
      (if (comparator-hashable? comparator) (comparator-hash comparator object) 0))

    ;;; Checks

    (define (check-kind who kind object)
      (unless (eq? (kind-of object) kind)
        (%wrong-type who
                     (case kind
                       ((mapping) "a mapping")
                       ((hashmap) "a hashmap")
                       ((set) "a set")
                       (else "a bag"))
                     object)))

    (define (check-comparator who object) (check who comparator? "a comparator" object))

    (define (check-key who d key)
      (check who (rules-type-test (rules-of d)) "something of the comparator's type" key))

    ;; Defines a procedure that passes its name, a kind and its arguments to `operation`. A rest
    ;; parameter is passed as a list, and an optional argument that is left out as #f.
    (define-syntax define-operation
      (syntax-rules (optional)
        ((_ (name parameter ... (optional extra)) kind operation)
         (define name
           (case-lambda
             ((parameter ...) (operation 'name 'kind parameter ... #f))
             ((parameter ... extra) (operation 'name 'kind parameter ... extra)))))
        ((_ (name parameter ... (optional first second)) kind operation)
         (define name
           (case-lambda
             ((parameter ...) (operation 'name 'kind parameter ... #f #f))
             ((parameter ... first) (operation 'name 'kind parameter ... first #f))
             ((parameter ... first second) (operation 'name 'kind parameter ... first second)))))
        ((_ (name parameter ...) kind operation)
         (define (name parameter ...) (operation 'name 'kind parameter ...)))
        ((_ (name parameter ... . rest) kind operation)
         (define (name parameter ... . rest) (operation 'name 'kind parameter ... rest)))))

    ;;; Empty dictionaries

    (define (ordered-dictionary who kind comparator)
      (check-comparator who comparator)
      (check who comparator-ordered? "a comparator with an ordering" comparator)
      (dictionary kind (rules-for comparator (three-way comparator) #f) #f))

    (define (hashed-dictionary who kind comparator)
      (check-comparator who comparator)
      (check who hash-function "a comparator with a hash function" comparator)
      (dictionary kind (rules-for comparator #f (hash-function comparator)) #f))

    (define (any-dictionary who kind comparator)
      (check-comparator who comparator)
      (cond ((hash-function comparator) (hashed-dictionary who kind comparator))
            ((comparator-ordered? comparator) (ordered-dictionary who kind comparator))
            (else (%wrong-type who "a comparator with a hash function or an ordering" comparator))))

    ;;; Single entries

    ;; Uses whichever of the operations suits the dictionary.
    (define-syntax at-key
      (syntax-rules ()
        ((_ (on-tree on-trie) d key argument ...)
         (let ((rules (rules-of d)))
           (if (rules-hash rules)
               (on-trie (root-of d) (rules-equality rules) (hash-by rules key) key argument ...)
               (on-tree (root-of d) (rules-compare rules) key argument ...))))))

    (define (find-entry d key) (at-key (tree-find trie-find) d key))
    (define (entry-key d entry) (if (hashed? d) (leaf-key entry) (node-key entry)))
    (define (entry-value d entry) (if (hashed? d) (leaf-value entry) (node-value entry)))

    ;; Evaluates `found` with the key that is stored and its value, or else `missing`.
    (define-syntax with-entry
      (syntax-rules ()
        ((_ ((stored-key value) d key) found missing)
         (let ((entry (find-entry d key)))
           (if entry
               (let ((stored-key (entry-key d entry)) (value (entry-value d entry))) found)
               missing)))))

    (define (has-key? d key) (and (find-entry d key) #t))

    ;; Replaces the stored key as well as its value.
    (define (put d key value) (with-root d (at-key (tree-insert trie-insert) d key value)))
    (define (drop d key) (with-root d (at-key (tree-delete trie-delete) d key)))

    ;;; All entries

    (define (entry-count d) (if (hashed? d) (trie-size (root-of d)) (tree-size (root-of d))))

    (define (fold-entries d combine seed)
      (if (hashed? d) (trie-fold (root-of d) combine seed) (tree-fold (root-of d) combine seed)))

    ;; The first true answer that `test` gives for a key and its value.
    (define (search-entries d test)
      (if (hashed? d) (trie-search (root-of d) test) (tree-search (root-of d) test)))

    ;; No program can name it, so it is the value of no key.
    (define dropped %rules)

    ;; Gives each key the value that `change` returns, or drops it if that is `dropped`.
    (define (revise d change)
      (with-root d (if (hashed? d)
                       (trie-revise (root-of d) change dropped)
                       (tree-revise (root-of d) change dropped))))

    (define (keep-entries d wanted?)
      (revise d (lambda (key value) (if (wanted? key value) value dropped))))

    ;;; Copies from another process, where keys were hashed or ordered by other addresses

    (define (dictionary-types) (list %mapping %hashmap %set %bag))

    (define (refile-keys! d)
      (when (search-entries d (lambda (key value) (not (has-key? d key))))
        (let ((root (root-of (fold-entries d
                                           (lambda (key value fresh) (put fresh key value))
                                           (with-root d #f)))))
          (cond ((mapping? d) (set-mapping-root! d root))
                ((hashmap? d) (set-hashmap-root! d root))
                ((set? d) (set-set-root! d root))
                (else (set-bag-root! d root))))))))
