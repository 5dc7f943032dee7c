;;; How a hash table is stored, and the operations that depend on that.
;;;
;;; Entries lie in one vector in the order of their insertion, four slots each: key, value, hash
;;; and a link to the next entry of the same bucket. Iteration follows that vector, so its order
;;; does not depend on addresses. A deleted entry stays as a gap until the vector fills up or is
;;; mostly gaps, and is then left out of a new vector.
;;;
;;; In a weak table the collector may, between any two steps, put `gap` in place of an entry's key
;;; and value. Such a lost entry stays linked. So an entry is whole if its value, read after its
;;; key, is not `gap`.

(define-library (brolga internal hash-tables storage)
  (import (scheme base)
          (only (brolga internal primitives)
                %wrong-type %fixnum? %eq-hash %eqv-hash %bitwise-and %bitwise-xor arithmetic-shift
                %weaken-entries! %lost-entries %note-weak-entry!)
          (brolga internal arguments)
          (brolga internal hash-tables whole-hash))
  (export make-table empty-like copy-of hash-table? table-same? table-stated-hash table-size
          table-mutable? freeze! check-table with-value put! update! delete! pop! clear!
          fold-entries replace-values! weakened table-weakness
          rehash! (rename %hash-table hash-table-type))
  (begin
    (define-record-type %hash-table
      (table-of same? hash stated-hash plain? partial? mutable? weakness count used buckets entries)
      ;; Whether the object is a hash table, whichever library made it.
      hash-table?
      (same? table-same?)
      (hash table-hash set-hash!)
      (stated-hash table-stated-hash)   ; what the program is told that the hash function is
      (plain? table-plain?)             ; whether a symbol or fixnum is the same only as itself
      (partial? table-partial? set-partial!) ; whether `hash` reads only the start of a large key
      (mutable? table-mutable? set-mutable!)
      (weakness table-weakness set-weakness!) ; #f, `keys`, `values` or `both`
      (count table-count set-count!)    ; the entries that are whole or lost
      (used table-used set-used!)       ; the slots of `entries` that have been filled
      (buckets table-buckets set-buckets!)
      (entries table-entries set-entries!))

    ;; The key of a deleted entry. No program can name it.
    (define gap %hash-table)

    (define slots-per-entry 4)
    (define fewest-entries 4)

    (define (entry-key entries at) (vector-ref entries at))
    (define (entry-value entries at) (vector-ref entries (+ at 1)))
    (define (entry-hash entries at) (vector-ref entries (+ at 2)))
    (define (entry-link entries at) (vector-ref entries (+ at 3)))
    (define (set-entry-value! entries at value) (vector-set! entries (+ at 1) value))
    (define (set-entry-hash! entries at hash) (vector-set! entries (+ at 2) hash))
    (define (set-entry-link! entries at link) (vector-set! entries (+ at 3) link))

    (define (make-table same? hash stated-hash plain? partial?)
      (let ((table (table-of same? hash stated-hash plain? partial? #t #f 0 0 #f #f)))
        (start-afresh! table fewest-entries)
        table))

    ;; Takes a table that is empty.
    (define (weakened table weakness)
      (when weakness
        (set-weakness! table weakness)
        (weaken-entries! table))
      table)

    (define (weaken-entries! table)
      (let ((weakness (table-weakness table)))
        (%weaken-entries! (table-entries table) slots-per-entry
                          (not (eq? weakness 'values)) (not (eq? weakness 'keys)) gap)))

    (define (table-size table)
      (if (table-weakness table)
          (rarely (- (table-count table) (%lost-entries (table-entries table))))
          (table-count table)))

    (define (empty-like table)
      (weakened (make-table (table-same? table) (table-hash table) (table-stated-hash table)
                            (table-plain? table) (table-partial? table))
                (table-weakness table)))

    (define (copy-of table)
      (let ((copy (empty-like table)))
        (refill! copy (table-entries table) (table-used table) (table-size table))
        copy))

    ;; The capacity is a power of two.
    (define (start-afresh! table capacity)
      (set-count! table 0)
      (set-used! table 0)
      (set-buckets! table (make-vector capacity #f))
      (set-entries! table (make-vector (* capacity slots-per-entry) #f))
      (when (table-weakness table) (weaken-entries! table)))

    ;; Only R6RS's procedures enforce this, because portable programs do change SRFI 125's copies.
    (define (freeze! table) (set-mutable! table #f))

    (define-syntax check-table
      (syntax-rules ()
        ((_ who table ...) (begin (check who hash-table? "a hash table" table) ...))))

    ;;; Finding an entry

    ;; Spreads an integer over the low bits. The product stays a fixnum.
    (define (scramble n)
      (if (and (%fixnum? n) (>= n 0) (< n #x80000000))
          (let ((product (* n #x13C6EF37)))
            (%bitwise-xor product (arithmetic-shift product -29)))
          (%eqv-hash n)))

    (define (general-hash table key)
      (let ((hash ((table-hash table) key)))
        (unless (or (%fixnum? hash) (exact-integer? hash))
          (%wrong-type 'hash-table "an exact integer from the hash function" hash))
        (scramble (if (%fixnum? hash)
                      (%bitwise-and (%bitwise-xor hash (arithmetic-shift hash -30)) #x7FFFFFFF)
                      hash))))

    (define (bucket-of buckets hash) (%bitwise-and hash (- (vector-length buckets) 1)))

    ;; Evaluates `found` with the entry's index, or else `missing` with the key's hash.
    (define-syntax search
      (syntax-rules ()
        ((_ (table key hash entries at) found missing)
         (let ((buckets (table-buckets table))
               (entries (table-entries table)))
           (define (hit at) found)
           (define (miss hash) missing)
           (define (by-identity hash)
             (let loop ((at (vector-ref buckets (bucket-of buckets hash))))
               (cond ((not (%fixnum? at)) (miss hash))
                     ((eq? (entry-key entries at) key) (hit at))
                     (else (loop (entry-link entries at))))))
           (cond ((and (%fixnum? key) (table-plain? table)) (by-identity (scramble key)))
                 ((and (symbol? key) (table-plain? table)) (by-identity (%eq-hash key)))
                 (else (let ((at (index-by-equivalence table buckets entries key)))
                         (if (>= at 0) (hit at) (miss (- -1 at))))))))))

    ;; This many different keys with one hash show that the hash function reads too little of them.
    (define crowd 8)

    (define (same-key? table stored-key key)
      (and (not (eq? stored-key gap)) ((table-same? table) stored-key key)))

    ;; The index of the key's entry, or else -1 minus the key's hash.
    (define (index-by-equivalence table buckets entries key)
      (let ((hash (general-hash table key)))
        (let loop ((at (vector-ref buckets (bucket-of buckets hash))) (rivals 0))
          (cond ((not (%fixnum? at)) (- -1 hash))
                ((not (eq? (entry-hash entries at) hash)) (loop (entry-link entries at) rivals))
                ((eq? (entry-key entries at) key) at)
                ((same-key? table (entry-key entries at) key) at)
                ((and (= rivals crowd) (table-partial? table) (structure? key))
                 (rarely (hash-whole-keys! table))
                 (index-by-equivalence table buckets entries key))
                (else (loop (entry-link entries at) (+ rivals 1)))))))

    ;; Entries stay where they are, so a search or an iteration that is under way can go on.
    (define (hash-whole-keys! table)
      (let ((buckets (table-buckets table))
            (entries (table-entries table)))
        (set-partial! table #f)
        (set-hash! table (whole-hash (table-hash table)))
        (vector-fill! buckets #f)
        (do ((at 0 (+ at slots-per-entry))) ((>= at (table-used table)))
          (let ((key (entry-key entries at)))
            (when (structure? key) (set-entry-hash! entries at (general-hash table key)))
            (unless (eq? key gap) (link-entry! buckets entries at (entry-hash entries at)))))))

    (define (value-or-gap table key)
      (search (table key hash entries at) (entry-value entries at) gap))

    ;; Evaluates `found` with the key's value, or else `missing`.
    (define-syntax with-value
      (syntax-rules ()
        ((_ (value table key) found missing)
         (let ((value (value-or-gap table key)))
           (if (eq? value gap) missing found)))))

    ;;; Changes

    (define (link-entry! buckets entries at hash)
      (let ((bucket (bucket-of buckets hash)))
        (set-entry-link! entries at (vector-ref buckets bucket))
        (vector-set! buckets bucket at)))

    (define (append-entry! table key value hash)
      (when (= (table-used table) (vector-length (table-entries table)))
        (rarely (resize! table)))
      (let ((entries (table-entries table))
            (at (table-used table)))
        (vector-set! entries at key)
        (set-entry-value! entries at value)
        (set-entry-hash! entries at hash)
        (link-entry! (table-buckets table) entries at hash)
        (set-used! table (+ at slots-per-entry))
        (set-count! table (+ (table-count table) 1))
        ;; The collector must not find half an entry dead.
        (when (table-weakness table) (rarely (%note-weak-entry! key value)))))

    (define (resize! table)
      (refill! table (table-entries table) (table-used table) (table-size table)))

    ;; Leaves a third of the new vector free at least, so that the copying is amortised.
    (define (refill! table entries used size)
      (do ((wanted (quotient (* size 3) 2))
           (capacity fewest-entries (* capacity 2)))
          ((> capacity wanted) (start-afresh! table capacity)))
      (do ((at 0 (+ at slots-per-entry))) ((>= at used))
        (let* ((key (entry-key entries at))
               (value (entry-value entries at)))
          (unless (or (eq? key gap) (eq? value gap))
            (append-entry! table key value (entry-hash entries at))))))

    (define (put! table key value)
      (search (table key hash entries at)
        (store-value! table entries at key value)
        (append-entry! table key value hash)))

    ;; Changes an entry that has been found, and may have been lost since.
    (define (store-value! table entries at key value)
      (set-entry-value! entries at value)
      (when (eq? (entry-key entries at) gap)
        (rarely (begin (set-entry-value! entries at gap)
                       (append-entry! table key value (entry-hash entries at))))))

    ;; Whether an entry is still where it was.
    (define (holds? table entries at key)
      (and (eq? entries (table-entries table)) (eq? key (entry-key entries at))))

    ;; Stores what `change` makes of the key's value, or else what `initial` returns. Either may
    ;; itself change the table.
    (define (update! table key change initial)
      (search (table key hash entries at)
        (let* ((stored-key (entry-key entries at))
               (old-value (entry-value entries at))
               (value (if (eq? old-value gap) (rarely (initial)) (change old-value))))
          (if (and (not (eq? old-value gap)) (holds? table entries at stored-key))
              (store-value! table entries at key value)
              (put! table key value)))
        (put! table key (initial))))

    ;; Does nothing to an entry that is not linked.
    (define (unlink-entry! buckets entries at)
      (let* ((bucket (bucket-of buckets (entry-hash entries at)))
             (first (vector-ref buckets bucket)))
        (if (eq? first at)
            (vector-set! buckets bucket (entry-link entries at))
            (let loop ((before first))
              (when before
                (if (eq? (entry-link entries before) at)
                    (set-entry-link! entries before (entry-link entries at))
                    (loop (entry-link entries before))))))))

    (define (remove-entry! table entries at)
      (let ((buckets (table-buckets table)))
        (unlink-entry! buckets entries at)
        ;; From here on the collector leaves the entry alone.
        (vector-set! entries at gap)
        (unless (eq? (entry-value entries at) gap)
          (set-count! table (- (table-count table) 1)))
        (set-entry-value! entries at (+ at slots-per-entry))
        (when (< (* (+ (table-count table) fewest-entries) 8) (vector-length buckets))
          (rarely (resize! table)))))

    ;; Gives the number of entries deleted.
    (define (delete! table key)
      (search (table key hash entries at) (begin (remove-entry! table entries at) 1) 0))

    ;; Removes the newest entry, and gives its key and value, or else what `if-empty` returns.
    (define (pop! table if-empty)
      (if (= (table-used table) 0)
          (if-empty)
          (let* ((entries (table-entries table))
                 (at (- (table-used table) slots-per-entry))
                 (key (entry-key entries at))
                 (value (entry-value entries at)))
            (set-used! table at)
            (cond ((or (eq? key gap) (eq? value gap))
                   (when (table-weakness table) (unlink-entry! (table-buckets table) entries at))
                   (pop! table if-empty))
                  (else (remove-entry! table entries at)
                        (values key value))))))

    ;; For a table that has come from another process, where its keys had other addresses.
    (define (rehash! table)
      (let ((entries (table-entries table))
            (used (table-used table)))
        (start-afresh! table (vector-length (table-buckets table)))
        (do ((at 0 (+ at slots-per-entry))) ((>= at used))
          (unless (eq? (entry-key entries at) gap)
            (put! table (entry-key entries at) (entry-value entries at))))))

    (define (clear! table) (start-afresh! table fewest-entries))

    ;;; Iteration

    ;; A deleted entry's value is an index up to which there are only gaps. Recording the end of
    ;; the whole run spares later iterations the walk.
    (define (after-gaps! table entries start)
      (let loop ((at start))
        (cond ((and (< at (table-used table)) (eq? (entry-key entries at) gap))
               (let ((next (entry-value entries at)))
                 (loop (if (eq? next gap) (+ at slots-per-entry) next))))
              ((= at start) (+ start slots-per-entry))
              (else (set-entry-value! entries start at)
                    at))))

    ;; `combine` may change the table. If that moves the entries to a new vector, the remaining
    ;; keys of the old one are looked up there.
    (define (fold-indices table combine seed)
      (let ((entries (table-entries table))
            (used (table-used table)))
        (let loop ((at 0) (seed seed))
          (if (>= at used)
              seed
              (let ((key (entry-key entries at))
                    (moved? (not (eq? entries (table-entries table))))
                    (next (+ at slots-per-entry)))
                (cond ((eq? key gap) (loop (if moved? next (after-gaps! table entries at)) seed))
                      ((if moved? (rarely (index-of table key)) at)
                       => (lambda (at) (loop next (combine (table-entries table) at seed))))
                      (else (loop next seed))))))))

    (define (index-of table key) (search (table key hash entries at) at #f))

    (define (fold-entries table combine seed)
      (fold-indices table
                    (lambda (entries at seed)
                      (let* ((key (entry-key entries at))
                             (value (entry-value entries at)))
                        (if (eq? value gap) seed (combine key value seed))))
                    seed))

    (define (replace-values! table change)
      (fold-indices table
                    (lambda (entries at seed)
                      (let* ((key (entry-key entries at))
                             (old-value (entry-value entries at)))
                        (unless (eq? old-value gap)
                          (let ((value (change key old-value)))
                            (if (holds? table entries at key)
                                (store-value! table entries at key value)
                                (update-if-present! table key value))))))
                    (if #f #f)))

    (define (update-if-present! table key value)
      (let ((at (index-of table key)))
        (when at (store-value! table (table-entries table) at key value))))))
