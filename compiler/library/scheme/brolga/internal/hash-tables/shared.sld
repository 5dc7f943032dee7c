;;; The procedures that SRFI 69 and SRFI 125 share. Each takes the arguments of either.

(define-library (brolga internal hash-tables shared)
  (import (scheme base)
          (scheme case-lambda)
          (scheme char)
          (only (brolga internal primitives) %wrong-type %eq-hash %eqv-hash %equal-hash)
          (only (srfi 128) comparator? comparator-hashable? comparator-equality-predicate
                comparator-hash-function char-ci-hash number-hash default-hash)
          (brolga internal arguments)
          (brolga internal hash-tables storage)
          (brolga internal text hash))
  (export make-hash-table alist->hash-table hash-table? hash-table-size
          hash-table-equivalence-function hash-table-hash-function
          hash-table-ref hash-table-ref/default hash-table-exists?
          hash-table-set! hash-table-delete! hash-table-update! hash-table-update!/default
          hash-table-keys hash-table-values hash-table->alist hash-table-walk hash-table-fold
          hash hash-by-identity string-hash string-ci-hash
          ;; For the libraries that are built on this one.
          define-query table-for plain-hash eqv-hash contains? for-each-entry list-entries walk)
  (begin
    ;;; Hash functions

    (define-syntax define-hash
      (syntax-rules ()
        ((_ name primitive)
         (define name
           (case-lambda
             ((x) (primitive x))
             ((x bound) (bounded-hash 'name (primitive x) bound)))))))

    ;; A hash that is the same for objects that are `equal?`, and below the bound if one is given.
    (define-hash hash %equal-hash)

    ;; A hash that is the same for objects that are `eq?`, and below the bound if one is given.
    (define-hash hash-by-identity %eq-hash)

    (define-hash eqv-hash %eqv-hash)

    ;; The hash for `eq?`, `eqv?` or `equal?`. It is used whatever the program offers.
    (define (plain-hash same?)
      (cond ((eq? same? equal?) hash)
            ((eq? same? eqv?) eqv-hash)
            ((eq? same? eq?) hash-by-identity)
            (else #f)))

    (define (suitable-hash same?)
      (cond ((eq? same? string=?) string-hash)
            ((eq? same? string-ci=?) string-ci-hash)
            ((eq? same? char-ci=?) char-ci-hash)
            ((eq? same? =) number-hash)
            (else hash)))

    ;; Hash functions are written for a key alone or, after SRFI 69, for a key and a bound.
    ;; The first key tells which kind this is.
    (define (adapted given)
      (define (with-bound key) (given key #x7FFFFFFF))
      (define (works? attempt key) (guard (failure (#t #f)) (attempt key) #t))
      (define chosen #f)
      (case-lambda
        ((key)
         (unless chosen
           (set! chosen (cond ((works? given key) given)
                              ((works? with-bound key) with-bound)
                              (else #f))))
         ((or chosen given) key))
        ((key bound) (given key bound))))

    ;;; Construction

    (define (weakness-in options)
      (let ((keys? (or (memq 'weak-keys options) (memq 'ephemeral-keys options)))
            (values? (or (memq 'weak-values options) (memq 'ephemeral-values options))))
        (cond ((and keys? values?) 'both)
              (keys? 'keys)
              (values? 'values)
              (else #f))))

    ;; The arguments are a comparator, or an equivalence and perhaps a hash. Of any others, only
    ;; the symbols that ask for weakness count.
    (define (table-for who arguments)
      (define (table same? otherwise stated)
        (let* ((plain (plain-hash same?))
               (used (or plain otherwise)))
          (weakened (make-table same? used (or stated used) (and plain #t)
                                (or (eq? used hash) (eq? used default-hash)))
                    (weakness-in arguments))))
      (let ((first (if (pair? arguments) (car arguments) equal?))
            (second (and (pair? arguments) (pair? (cdr arguments)) (cadr arguments))))
        (cond ((procedure? first)
               (let ((usual (suitable-hash first)))
                 (cond ((not (procedure? second)) (table first usual #f))
                       ((or (eq? second usual) (eq? second hash) (eq? second default-hash))
                        (table first second second))
                       (else (table first (adapted second) second)))))
              ((and (comparator? first) (comparator-hashable? first))
               (let ((given (comparator-hash-function first)))
                 (table (comparator-equality-predicate first) given given)))
              (else (%wrong-type who "an equivalence procedure or a hashable comparator" first)))))

    ;; (make-hash-table [equivalence] [hash] option ...) (make-hash-table comparator option ...): An
    ;; empty table, which compares keys with `equal?` unless it is told otherwise. The options may
    ;; ask for a weak table.
    (define (make-hash-table . arguments) (table-for 'make-hash-table arguments))

    ;; A table of an association list's entries, of which the first for each key counts. The other
    ;; arguments are those of `make-hash-table`.
    (define (alist->hash-table alist . arguments)
      (check 'alist->hash-table list? "a list" alist)
      (let ((table (table-for 'alist->hash-table arguments)))
        (for-each (lambda (entry)
                    (check 'alist->hash-table pair? "a pair" entry)
                    (unless (contains? table (car entry)) (put! table (car entry) (cdr entry))))
                  alist)
        table))

    (define-syntax define-query
      (syntax-rules ()
        ((_ (name table argument ...) result)
         (define (name table argument ...)
           (check-table 'name table)
           result))))

    ;; The number of entries.
    (define-query (hash-table-size table) (table-size table))

    ;; The procedure that compares the table's keys.
    (define-query (hash-table-equivalence-function table) (table-same? table))

    ;; The hash function that the table was given, or else its own.
    (define-query (hash-table-hash-function table) (table-stated-hash table))

    ;;; Single entries

    (define (contains? table key) (with-value (value table key) #t #f))

    ;; Whether the table has the key.
    (define-query (hash-table-exists? table key) (contains? table key))

    ;; The key's value, or `default` if the table lacks the key.
    (define-query (hash-table-ref/default table key default)
      (with-value (value table key) value default))

    ;; The key's value, or what `success` makes of it. If there is none, what the thunk `failure`
    ;; gives, or else an error.
    (define hash-table-ref
      (case-lambda
        ((table key)
         (check-table 'hash-table-ref table)
         (with-value (value table key) value (error "hash-table-ref: no entry has the key" key)))
        ((table key failure) (hash-table-ref table key failure (lambda (value) value)))
        ((table key failure success)
         (check-table 'hash-table-ref table)
         (check-procedure 'hash-table-ref failure success)
         (with-value (value table key) (success value) (failure)))))

    ;; Gives each key the value after it, in place of any that it had.
    (define hash-table-set!
      (case-lambda
        ((table key value)
         (check-table 'hash-table-set! table)
         (put! table key value))
        ((table . keys-and-values)
         (check-table 'hash-table-set! table)
         (unless (even? (length keys-and-values))
           (%wrong-type 'hash-table-set! "a value for each key" keys-and-values))
         (do ((rest keys-and-values (cddr rest))) ((null? rest))
           (put! table (car rest) (cadr rest))))))

    ;; Removes the keys, and gives how many the table had.
    (define hash-table-delete!
      (case-lambda
        ((table key)
         (check-table 'hash-table-delete! table)
         (delete! table key))
        ((table . keys)
         (check-table 'hash-table-delete! table)
         (do ((keys keys (cdr keys)) (count 0 (+ count (delete! table (car keys)))))
             ((null? keys) count)))))

    ;; Gives the key what `change` makes of the result of `hash-table-ref`.
    (define hash-table-update!
      (case-lambda
        ((table key change)
         (hash-table-update! table key change
                             (lambda () (error "hash-table-update!: no entry has the key" key))))
        ((table key change failure)
         (hash-table-update! table key change failure (lambda (value) value)))
        ((table key change failure success)
         (check-table 'hash-table-update! table)
         (check-procedure 'hash-table-update! change failure success)
         (update! table key
                  (lambda (value) (change (success value)))
                  (lambda () (change (failure)))))))

    ;; Gives the key what `change` makes of its value, or of `default` if it has none.
    (define (hash-table-update!/default table key change default)
      (check-table 'hash-table-update!/default table)
      (check-procedure 'hash-table-update!/default change)
      (update! table key change (lambda () (change default))))

    ;;; All entries

    (define (for-each-entry table visit)
      (fold-entries table (lambda (key value seed) (visit key value) seed) (if #f #f)))

    (define (list-entries table item)
      (reverse (fold-entries table (lambda (key value items) (cons (item key value) items)) '())))

    ;; A list of the keys, oldest first.
    (define-query (hash-table-keys table) (list-entries table (lambda (key value) key)))

    ;; A list of the values, in the order of their keys.
    (define-query (hash-table-values table) (list-entries table (lambda (key value) value)))

    ;; An association list of the entries, oldest first.
    (define-query (hash-table->alist table) (list-entries table cons))

    ;; The table and the procedure may come in either order.
    (define (walk who a b)
      (let ((table (if (procedure? a) b a))
            (visit (if (procedure? a) a b)))
        (check-table who table)
        (check-procedure who visit)
        (for-each-entry table visit)))

    ;; (hash-table-walk table procedure) (hash-table-walk procedure table): Calls the procedure on
    ;; each key and value.
    (define (hash-table-walk a b) (walk 'hash-table-walk a b))

    ;; (hash-table-fold table combine seed) (hash-table-fold combine seed table): Calls (combine key
    ;; value result) on each entry, starting from the seed.
    (define (hash-table-fold a b c)
      (let ((table (if (procedure? a) c a))
            (combine (if (procedure? a) a b))
            (seed (if (procedure? a) b c)))
        (check-table 'hash-table-fold table)
        (check-procedure 'hash-table-fold combine)
        (fold-entries table combine seed)))))
