;;; SRFI 125: intermediate hash tables.

(define-library (srfi 125)
  (import (scheme base)
          (scheme case-lambda)
          (only (brolga internal primitives) %wrong-type)
          (only (srfi 128) comparator? =? default-hash)
          (brolga internal arguments)
          (brolga internal hash-tables storage)
          (except (brolga internal hash-tables shared) hash))
  (export make-hash-table hash-table hash-table-unfold alist->hash-table
          hash-table? hash-table-contains? hash-table-exists? hash-table-empty? hash-table=?
          hash-table-mutable? hash-table-ref hash-table-ref/default
          hash-table-set! hash-table-delete! hash-table-intern! hash-table-update!
          hash-table-update!/default hash-table-pop! hash-table-clear!
          hash-table-size hash-table-keys hash-table-values hash-table-entries hash-table-find
          hash-table-count hash-table-map hash-table-for-each hash-table-walk hash-table-map!
          hash-table-map->list hash-table-fold hash-table-prune!
          hash-table-copy hash-table-empty-copy hash-table->alist
          hash-table-union! hash-table-merge! hash-table-intersection! hash-table-difference!
          hash-table-xor! hash string-hash string-ci-hash hash-by-identity
          hash-table-equivalence-function hash-table-hash-function)
  (begin
    ;; SRFI 128's `default-hash`, under which numbers that are `=` hash alike. The result is below
    ;; the bound, if that is a positive integer.
    (define hash
      (case-lambda
        ((object) (default-hash object))
        ((object bound)
         (if (and (exact-integer? bound) (positive? bound))
             (modulo (default-hash object) bound)
             (default-hash object)))))

    ;; A table of these keys and values, which alternate.
    (define (hash-table comparator . keys-and-values)
      (let ((table (table-for 'hash-table (list comparator))))
        (unless (even? (length keys-and-values))
          (%wrong-type 'hash-table "a value for each key" keys-and-values))
        (apply hash-table-set! table keys-and-values)
        table))

    ;; A table of the key and value made from each seed in turn, until one is `stop?`. The remaining
    ;; arguments are those of `make-hash-table`.
    (define (hash-table-unfold stop? seed->entry next seed . arguments)
      (check-procedure 'hash-table-unfold stop? seed->entry next)
      (do ((table (table-for 'hash-table-unfold arguments))
           (seed seed (next seed)))
          ((stop? seed) table)
        (let-values (((key value) (seed->entry seed)))
          (put! table key value))))

    ;; A new table with the same entries. It counts as immutable unless `mutable?` is true.
    (define hash-table-copy
      (case-lambda
        ((table) (hash-table-copy table #f))
        ((table mutable?)
         (check-table 'hash-table-copy table)
         (let ((copy (copy-of table)))
           (unless mutable? (freeze! copy))
           copy))))

    ;; An empty table that compares keys as this one does.
    (define-query (hash-table-empty-copy table) (empty-like table))

    ;; Whether the table has the key.
    (define-query (hash-table-contains? table key) (contains? table key))

    ;; Whether the table has no entries.
    (define-query (hash-table-empty? table) (= (table-size table) 0))

    ;; Whether the table is anything but an immutable copy.
    (define-query (hash-table-mutable? table) (table-mutable? table))

    ;; Two lists: the keys, oldest first, and their values.
    (define-query (hash-table-entries table)
      ;; Two walks over a weak table might not meet the same entries.
      (let ((entries (hash-table->alist table)))
        (values (map car entries) (map cdr entries))))

    ;; The key's value. If it has none, it first gets what the thunk `failure` gives.
    (define (hash-table-intern! table key failure)
      (check-table 'hash-table-intern! table)
      (check-procedure 'hash-table-intern! failure)
      (with-value (value table key)
        value
        (let ((value (failure)))
          (put! table key value)
          value)))

    ;; Removes the newest entry, and gives its key and value.
    (define (hash-table-pop! table)
      (check-table 'hash-table-pop! table)
      (pop! table (lambda () (%wrong-type 'hash-table-pop! "a table with entries" table))))

    ;; Removes every entry.
    (define (hash-table-clear! table)
      (check-table 'hash-table-clear! table)
      (clear! table))

    ;;; Whole tables

    (define (first-answer table test)
      (call/cc
       (lambda (return)
         (fold-entries table
                       (lambda (key value _) (cond ((test key value) => return) (else #f))) #f))))

    ;; The first true result of (test key value), or else what the thunk `failure` gives.
    (define (hash-table-find test table failure)
      (check-procedure 'hash-table-find test failure)
      (check-table 'hash-table-find table)
      (or (first-answer table test) (failure)))

    ;; Whether the tables have the same keys, with values that the comparator finds equal.
    (define (hash-table=? value-comparator a b)
      (define (differs? key value)
        (with-value (other b key) (not (=? value-comparator value other)) #t))
      (check 'hash-table=? comparator? "a comparator" value-comparator)
      (check-table 'hash-table=? a b)
      (and (= (table-size a) (table-size b)) (not (first-answer a differs?))))

    ;; Defines a procedure of a procedure and a table.
    (define-syntax define-traversal
      (syntax-rules ()
        ((_ (name f table) result)
         (define (name f table)
           (check-procedure 'name f)
           (check-table 'name table)
           result))))

    ;; How many entries satisfy (wanted? key value).
    (define-traversal (hash-table-count wanted? table)
      (fold-entries table (lambda (key value count) (if (wanted? key value) (+ count 1) count)) 0))

    ;; A new table with the same keys, and what `change` makes of each value. It compares keys by
    ;; the comparator, or else as `table` does.
    (define hash-table-map
      (case-lambda
        ((change table)
         (check-table 'hash-table-map table)
         (map-into (empty-like table) change table))
        ((change comparator table)
         (check-table 'hash-table-map table)
         (map-into (table-for 'hash-table-map (list comparator)) change table))))

    (define (map-into mapped change table)
      (check-procedure 'hash-table-map change)
      (for-each-entry table (lambda (key value) (put! mapped key (change value))))
      mapped)

    ;; Replaces each value with what a procedure makes of the key and the value.
    (define-traversal (hash-table-map! f table) (replace-values! table f))

    ;; A list of what a procedure makes of each key and value, oldest first.
    (define-traversal (hash-table-map->list f table) (list-entries table f))

    ;; Removes the entries that satisfy (unwanted? key value).
    (define-traversal (hash-table-prune! unwanted? table) (prune! table unwanted?))

    (define (prune! table unwanted?)
      (for-each-entry table (lambda (key value) (when (unwanted? key value) (delete! table key)))))

    ;; (hash-table-for-each procedure table) (hash-table-for-each table procedure): Calls the
    ;; procedure on each key and value.
    (define (hash-table-for-each a b) (walk 'hash-table-for-each a b))

    ;;; Tables as sets

    (define-syntax define-set-operation
      (syntax-rules ()
        ((_ (name table other) change)
         (define (name table other)
           (check-table 'name table)
           (check-table 'name other)
           change
           table))))

    ;; Adds the entries of `other` whose keys the table lacks, and gives the table.
    (define-set-operation (hash-table-union! table other)
      (for-each-entry other
                      (lambda (key value) (unless (contains? table key) (put! table key value)))))

    ;; The same as `hash-table-union!`.
    (define hash-table-merge! hash-table-union!)

    ;; Removes the keys that `other` lacks, and gives the table.
    (define-set-operation (hash-table-intersection! table other)
      (prune! table (lambda (key value) (not (contains? other key)))))

    ;; Removes the keys that `other` has, and gives the table.
    (define-set-operation (hash-table-difference! table other)
      (if (< (table-size other) (table-size table))
          (for-each-entry other (lambda (key value) (delete! table key)))
          (prune! table (lambda (key value) (contains? other key)))))

    ;; Removes the keys that both tables have, adds the other entries of `other`, and gives the
    ;; table.
    (define-set-operation (hash-table-xor! table other)
      (for-each-entry other
                      (lambda (key value) (when (= (delete! table key) 0) (put! table key value)))))))
