;;; References that do not keep an object alive, with the names and meanings of Chez Scheme.

(define-library (brolga weak)
  (import (brolga internal primitives) (brolga internal arguments)
          (only (brolga internal hash-tables storage) check-table weakened table-weakness)
          (only (rnrs hashtables) make-eq-hashtable make-eqv-hashtable))
  (export weak-cons weak-pair? ephemeron-cons ephemeron-pair? bwp-object? make-guardian collect
          make-weak-eq-hashtable make-weak-eqv-hashtable hashtable-weak?
          (rename make-weak-eq-hashtable make-ephemeron-eq-hashtable)
          (rename make-weak-eqv-hashtable make-ephemeron-eqv-hashtable))
  (begin
    (define broken (%broken-object))

    ;; Makes a pair that does not keep its car alive. Once the collector has found nothing else
    ;; that does, the car is the broken weak pointer. All procedures on pairs accept it.
    (define (weak-cons target rest)
      (%weak-cons target rest))

    ;; Tells whether `weak-cons` made the object.
    (define (weak-pair? object)
      (%weak-pair? object))

    ;; Makes a pair that holds its car weakly, and keeps its cdr alive only while the car is.
    ;; When the key dies, both become the broken weak pointer, even if the datum refers to the key.
    (define (ephemeron-cons key datum)
      (%ephemeron-cons key datum))

    ;; Tells whether `ephemeron-cons` made the object.
    (define (ephemeron-pair? object)
      (%ephemeron-pair? object))

    ;; Tells whether the object is the broken weak pointer, which is written `#!bwp`.
    (define (bwp-object? object)
      (eq? object broken))

    ;; Makes a guardian, which is a procedure. `(guardian object)` registers an object, and
    ;; `(guardian)` returns one that has since become unreachable, or `#f`. After
    ;; `(guardian object representative)`, the object dies and the representative is returned.
    (define (make-guardian)
      (let ((queue (cons '() '())))
        (define guardian
          (case-lambda
            (() (%take-guarded! queue))
            ((object) (%guard! queue object object))
            ((object representative) (%guard! queue object representative))))
        guardian))

    (define-syntax define-weak-table
      (syntax-rules ()
        ((_ name make-strong)
         (define name
           (case-lambda
             (() (weakened (make-strong) 'keys))
             ((capacity) (check-count 'name capacity) (name)))))))

    ;; Makes a hash table that compares keys with `eq?`, and forgets an entry when its key dies.
    (define-weak-table make-weak-eq-hashtable make-eq-hashtable)

    ;; Makes a hash table that compares keys with `eqv?`, and forgets an entry when its key dies.
    (define-weak-table make-weak-eqv-hashtable make-eqv-hashtable)

    ;; Tells whether a hash table holds its keys or its values weakly.
    (define (hashtable-weak? table)
      (check-table 'hashtable-weak? table)
      (and (table-weakness table) #t))

    ;; (collect [oldest] [lowest-target] [highest-target]): Collects the whole heap now. Up to three
    ;; generation numbers may be given, and are ignored.
    (define collect
      (case-lambda
        (() (%collect))
        ((oldest)
         (check-count 'collect oldest)
         (%collect))
        ((oldest target)
         (check-target target)
         (collect oldest))
        ((oldest lowest-target highest-target)
         (check-target lowest-target)
         (collect oldest highest-target))))

    (define (check-target generation)
      (unless (eq? generation 'static)
        (check-count 'collect generation)))))
