;;; SRFI 128: comparators, with the additions that SRFI 162 asks this library to export.

(define-library (srfi 128)
  (import (scheme base)
          (scheme case-lambda)
          (scheme char)
          (scheme complex)
          (scheme inexact)
          (only (brolga internal primitives)
                %wrong-type %fixnum? %eq-hash %eqv-hash %equal-hash %bitwise-and)
          (brolga internal arguments)
          (brolga internal text hash))
  (export comparator? comparator-ordered? comparator-hashable? make-comparator
          make-pair-comparator make-list-comparator make-vector-comparator
          make-eq-comparator make-eqv-comparator make-equal-comparator
          boolean-hash char-hash char-ci-hash string-hash string-ci-hash symbol-hash number-hash
          hash-bound hash-salt make-default-comparator default-hash comparator-register-default!
          comparator-type-test-predicate comparator-equality-predicate
          comparator-ordering-predicate comparator-hash-function
          comparator-test-type comparator-check-type comparator-hash
          =? <? >? <=? >=? comparator-if<=>
          comparator-max comparator-min comparator-max-in-list comparator-min-in-list
          default-comparator boolean-comparator real-comparator char-comparator char-ci-comparator
          string-comparator string-ci-comparator pair-comparator list-comparator vector-comparator
          eq-comparator eqv-comparator equal-comparator)
  (begin
    ;; `less?` and `hash` are #f if the comparator lacks them.
    (define-record-type %comparator
      (comparator fits? same? less? hash)
      ;; Whether the object is a comparator.
      comparator?
      (fits? type-test)
      (same? equality)
      (less? given-ordering)
      (hash given-hash))

    (define (anything? x) #t)

    ;; A comparator of a type test, an equality, an ordering and a hash. The first two may be #t,
    ;; for any type and for the ordering's equality; the last two may be #f.
    (define (make-comparator fits? same? less? hash)
      (define (check-part part stand-in)
        (unless (eq? part stand-in) (check-procedure 'make-comparator part)))
      (check-part fits? #t)
      (if less? (check-part same? #t) (check-procedure 'make-comparator same?))
      (check-part less? #f)
      (check-part hash #f)
      (comparator (if (eq? fits? #t) anything? fits?)
                  (if (eq? same? #t) (lambda (a b) (not (or (less? a b) (less? b a)))) same?)
                  less?
                  hash))

    (define (ordering c)
      (or (given-ordering c) (lambda (a b) (error "the comparator has no ordering:" c))))

    (define (hashing c)
      (or (given-hash c) (lambda (x) (error "the comparator has no hash function:" c))))

    ;; Defines a procedure whose first argument is a comparator.
    (define-syntax define-on-comparator
      (syntax-rules ()
        ((_ (name c . arguments) body ...)
         (define (name c . arguments)
           (check 'name comparator? "a comparator" c)
           (let () body ...)))))

    ;; (comparator-ordered? comparator): Whether the comparator has an ordering.
    (define-on-comparator (comparator-ordered? c) (and (given-ordering c) #t))

    ;; (comparator-hashable? comparator): Whether the comparator has a hash function.
    (define-on-comparator (comparator-hashable? c) (and (given-hash c) #t))

    ;; (comparator-type-test-predicate comparator): The comparator's test of whether it accepts an
    ;; object.
    (define-on-comparator (comparator-type-test-predicate c) (type-test c))

    ;; (comparator-equality-predicate comparator): The comparator's test of equality.
    (define-on-comparator (comparator-equality-predicate c) (equality c))

    ;; (comparator-ordering-predicate comparator): The comparator's test of whether one object
    ;; precedes another.
    (define-on-comparator (comparator-ordering-predicate c) (ordering c))

    ;; (comparator-hash-function comparator): The comparator's hash function.
    (define-on-comparator (comparator-hash-function c) (hashing c))

    ;; (comparator-test-type comparator x): Whether the comparator accepts the object.
    (define-on-comparator (comparator-test-type c x) ((type-test c) x))

    ;; (comparator-hash comparator x): The object's hash under the comparator.
    (define-on-comparator (comparator-hash c x) ((hashing c) x))

    ;; (comparator-check-type comparator x): #t if the comparator accepts the object, and otherwise
    ;; an error.
    (define-on-comparator (comparator-check-type c x)
      (if ((type-test c) x) #t (%wrong-type 'comparator-check-type "the comparator's type" x)))

    ;;; Comparing

    (define-syntax define-relation
      (syntax-rules ()
        ((_ (name c a b) related?)
         (define name
           (case-lambda
             ((c a b) (check 'name comparator? "a comparator" c) related?)
             ((c a b . others)
              (let loop ((a a) (b b) (others others))
                (and (name c a b) (or (null? others) (loop b (car others) (cdr others)))))))))))

    ;; (=? comparator a b others ...): Whether the comparator finds all the objects equal.
    (define-relation (=? c a b) ((equality c) a b))

    ;; (<? comparator a b others ...): Whether the comparator puts each object before the next.
    (define-relation (<? c a b) ((ordering c) a b))

    ;; (>? comparator a b others ...): Whether the comparator puts each object after the next.
    (define-relation (>? c a b) ((ordering c) b a))

    ;; (<=? comparator a b others ...): Whether the comparator puts no object after the next.
    (define-relation (<=? c a b) (or ((equality c) a b) ((ordering c) a b)))

    ;; (>=? comparator a b others ...): Whether the comparator puts no object before the next.
    (define-relation (>=? c a b) (or ((equality c) a b) ((ordering c) b a)))

    ;; (comparator-if<=> [comparator] a b less same greater): Evaluates one of three expressions, as
    ;; the first object is less than, equal to or greater than the second.
    (define-syntax comparator-if<=>
      (syntax-rules ()
        ((_ a b less same greater) (comparator-if<=> default-comparator a b less same greater))
        ((_ given a b less same greater)
         (let ((c given) (x a) (y b))
           (cond ((=? c x y) same) ((<? c x y) less) (else greater))))))

    (define (extreme who beats? c items)
      (check who comparator? "a comparator" c)
      (unless (and (pair? items) (list? items)) (%wrong-type who "a list that is not empty" items))
      (do ((items (cdr items) (cdr items))
           (best (car items) (if (beats? c (car items) best) (car items) best)))
          ((null? items) best)))

    ;; (comparator-min comparator items ...): The least of the objects under the comparator.
    (define (comparator-min c . items) (extreme 'comparator-min <? c items))

    ;; (comparator-max comparator items ...): The greatest of the objects under the comparator.
    (define (comparator-max c . items) (extreme 'comparator-max >? c items))

    ;; (comparator-min-in-list comparator items): The least element of a list under the comparator.
    (define (comparator-min-in-list c items) (extreme 'comparator-min-in-list <? c items))

    ;; (comparator-max-in-list comparator items): The greatest element of a list under the
    ;; comparator.
    (define (comparator-max-in-list c items) (extreme 'comparator-max-in-list >? c items))

    ;;; Hashing

    ;; (hash-bound) is a bound that hash functions of your own may stay below.
    (define-syntax hash-bound (syntax-rules () ((_) #x100000000)))

    ;; (hash-salt) is a number that hash functions of your own may mix in.
    (define-syntax hash-salt (syntax-rules () ((_) 16064047)))

    (define (mix hash next)
      (%bitwise-and (+ (* hash 1000003) (%bitwise-and next #xFFFFFFFF)) #xFFFFFFFF))

    (define-syntax define-hash
      (syntax-rules ()
        ((_ (name x) acceptable? expected hash)
         (define (name x)
           (check 'name acceptable? expected x)
           hash))))

    ;; The hash of a boolean.
    (define-hash (boolean-hash x) boolean? "a boolean" (if x 1 0))

    ;; The hash of a character.
    (define-hash (char-hash x) char? "a character" (char->integer x))

    ;; A hash of a character that ignores its case.
    (define-hash (char-ci-hash x) char? "a character" (char->integer (char-foldcase x)))

    ;; The hash of a symbol.
    (define-hash (symbol-hash x) symbol? "a symbol" (%eq-hash x))

    ;; The hash of a number. Numbers that are `=` hash alike, whatever their exactness.
    (define (number-hash z)
      (cond ((%fixnum? z) (%eqv-hash z))
            ((not (number? z)) (%wrong-type 'number-hash "a number" z))
            ((real? z) (%eqv-hash (if (finite? z) (exact z) (positive? z))))
            ((zero? (imag-part z)) (number-hash (real-part z)))
            (else (mix (number-hash (real-part z)) (number-hash (imag-part z))))))

    ;;; Comparators of containers

    ;; It has an ordering and a hash only if all the comparators of its parts do.
    (define (compound who parts fits? same? less? hash)
      (for-each (lambda (part) (check who comparator? "a comparator" part)) parts)
      (comparator fits?
                  same?
                  (and (not (memq #f (map given-ordering parts))) less?)
                  (and (not (memq #f (map given-hash parts))) hash)))

    ;; A comparator of pairs, which uses `first` on their cars and then `second` on their cdrs.
    (define (make-pair-comparator first second)
      (compound 'make-pair-comparator (list first second)
                (lambda (x)
                  (and (pair? x) ((type-test first) (car x)) ((type-test second) (cdr x))))
                (lambda (a b) (and (=? first (car a) (car b)) (=? second (cdr a) (cdr b))))
                (lambda (a b)
                  (if (=? first (car a) (car b))
                      (<? second (cdr a) (cdr b))
                      (<? first (car a) (car b))))
                (lambda (x) (mix (mix 0 ((hashing first) (car x))) ((hashing second) (cdr x))))))

    ;; A comparator of list-like objects, in dictionary order, given that of their elements and how
    ;; to take them apart.
    (define (make-list-comparator element list? empty? head tail)
      (check-procedure 'make-list-comparator list? empty? head tail)
      ;; Calls `decide` on what is left of both lists after their common start.
      (define (after-common-start decide)
        (lambda (a b)
          (let loop ((a a) (b b))
            (if (or (empty? a) (empty? b) (not (=? element (head a) (head b))))
                (decide a b)
                (loop (tail a) (tail b))))))
      (compound 'make-list-comparator (list element)
                (lambda (x)
                  (and (list? x)
                       (let loop ((x x))
                         (or (empty? x) (and ((type-test element) (head x)) (loop (tail x)))))))
                (after-common-start (lambda (a b) (and (empty? a) (empty? b))))
                (after-common-start
                 (lambda (a b)
                   (and (not (empty? b)) (or (empty? a) (<? element (head a) (head b))))))
                (lambda (x)
                  (do ((x x (tail x)) (hash 1 (mix hash ((hashing element) (head x)))))
                      ((empty? x) hash)))))

    ;; A comparator of vector-like objects, by length and then by element, given that of their
    ;; elements and how to take them apart.
    (define (make-vector-comparator element vector? length ref)
      (check-procedure 'make-vector-comparator vector? length ref)
      (define (index-where x wanted?)
        (let ((end (length x)))
          (let loop ((i 0))
            (and (< i end) (if (wanted? i) i (loop (+ i 1)))))))
      (define (mismatch a b)
        (index-where a (lambda (i) (not (=? element (ref a i) (ref b i))))))
      (compound 'make-vector-comparator (list element)
                (lambda (x)
                  (and (vector? x)
                       (not (index-where x (lambda (i) (not ((type-test element) (ref x i))))))))
                (lambda (a b) (and (= (length a) (length b)) (not (mismatch a b))))
                (lambda (a b)
                  (cond ((not (= (length a) (length b))) (< (length a) (length b)))
                        ((mismatch a b) => (lambda (i) (<? element (ref a i) (ref b i))))
                        (else #f)))
                (lambda (x)
                  (do ((end (length x))
                       (i 0 (+ i 1))
                       (hash 2 (mix hash ((hashing element) (ref x i)))))
                      ((= i end) hash)))))

    ;;; The default order

    ;; Its cdr lists the registered comparators, oldest first.
    (define registry (list 'registered))

    ;; (comparator-register-default! comparator): Has the default comparator use this one on the
    ;; objects that it accepts and that are of no standard type.
    (define-on-comparator (comparator-register-default! c)
      ;; One that defers to the default comparator has nothing to add, and would be asked for ever.
      (unless (eq? (given-ordering c) default<?)
        (set-cdr! registry (append (cdr registry) (list c)))))

    (define (registered-for x)
      (let loop ((all (cdr registry)))
        (cond ((null? all) '())
              (((type-test (car all)) x) all)
              (else (loop (cdr all))))))

    ;; Values of different types are ordered by this. Unknown types come before registered ones.
    (define (rank x)
      (cond ((null? x) 0) ((pair? x) 1) ((boolean? x) 2) ((char? x) 3) ((string? x) 4)
            ((symbol? x) 5) ((number? x) 6) ((vector? x) 7) ((bytevector? x) 8)
            (else (+ 9 (length (registered-for x))))))

    (define (sign less? a b)
      (cond ((less? a b) -1) ((less? b a) 1) (else 0)))

    ;; NaN follows every other real, so that the order is total.
    (define (real<? a b) (or (< a b) (and (nan? b) (not (nan? a)))))
    (define (boolean<? a b) (and (not a) b))

    (define (compare-elements length ref a b)
      (let loop ((i 0) (order (sign < (length a) (length b))))
        (if (and (= order 0) (< i (length a)))
            (loop (+ i 1) (compare (ref a i) (ref b i)))
            order)))

    ;; -1, 0 or 1.
    (define (compare a b)
      (define-syntax or-else
        (syntax-rules () ((_ first second) (let ((order first)) (if (= order 0) second order)))))
      (cond ((eq? a b) 0)
            ((and (%fixnum? a) (%fixnum? b)) (if (< a b) -1 1))
            ((not (= (rank a) (rank b))) (sign < (rank a) (rank b)))
            ((pair? a) (or-else (compare (car a) (car b)) (compare (cdr a) (cdr b))))
            ((boolean? a) (sign boolean<? a b))
            ((char? a) (sign char<? a b))
            ((string? a) (sign string<? a b))
            ((symbol? a) (sign string<? (symbol->string a) (symbol->string b)))
            ((number? a) (or-else (sign real<? (real-part a) (real-part b))
                                  (sign real<? (imag-part a) (imag-part b))))
            ((vector? a) (compare-elements vector-length vector-ref a b))
            ((bytevector? a) (compare-elements bytevector-length bytevector-u8-ref a b))
            (else (let ((all (registered-for a)))
                    (cond ((and (pair? all) (=? (car all) a b)) 0)
                          ((and (pair? all) (given-ordering (car all)))
                           (if (<? (car all) a b) -1 1))
                          (else (if (< (%eq-hash a) (%eq-hash b)) -1 1)))))))

    (define (default=? a b) (= (compare a b) 0))
    (define (default<? a b) (< (compare a b) 0))

    ;; Only so many parts of a structure count, so that hashing a cyclic one ends.
    (define hashed-parts 1000)

    ;; The hash function of the default comparator.
    (define (default-hash x)
      (define fuel hashed-parts)
      (define (walk x hash)
        (set! fuel (- fuel 1))
        (cond ((< fuel 0) hash)
              ((pair? x) (walk (cdr x) (walk (car x) (mix hash 1))))
              ((vector? x) (do ((i 0 (+ i 1)) (hash (mix hash 2) (walk (vector-ref x i) hash)))
                               ((or (= i (vector-length x)) (< fuel 0)) hash)))
              (else (mix hash (atom-hash x)))))
      (if (or (pair? x) (vector? x)) (walk x 0) (atom-hash x)))

    (define (atom-hash x)
      (cond ((number? x) (number-hash x))
            ((string? x) (string-hash x))
            ((char? x) (char-hash x))
            ((boolean? x) (boolean-hash x))
            ((or (symbol? x) (null? x)) (%eq-hash x))
            ((bytevector? x) (%equal-hash x))
            (else (let ((all (registered-for x)))
                    (cond ((null? all) (%eq-hash x))
                          ((eq? (given-hash (car all)) default-hash) 0)
                          (else (comparator-hash (car all) x)))))))

    ;;; Ready-made comparators

    ;; The comparator that orders and hashes every object.
    (define default-comparator (comparator anything? default=? default<? default-hash))

    ;; The comparator whose equality is `eq?`.
    (define eq-comparator (comparator anything? eq? default<? default-hash))

    ;; The comparator whose equality is `eqv?`.
    (define eqv-comparator (comparator anything? eqv? default<? default-hash))

    ;; The comparator whose equality is `equal?`.
    (define equal-comparator (comparator anything? equal? default<? default-hash))

    ;; The comparator of booleans, with #f first.
    (define boolean-comparator (comparator boolean? boolean=? boolean<? boolean-hash))

    ;; The comparator of real numbers.
    (define real-comparator (comparator real? = < number-hash))

    ;; The comparator of characters.
    (define char-comparator (comparator char? char=? char<? char-hash))

    ;; The comparator of characters that ignores case.
    (define char-ci-comparator (comparator char? char-ci=? char-ci<? char-ci-hash))

    ;; The comparator of strings.
    (define string-comparator (comparator string? string=? string<? string-hash))

    ;; The comparator of strings that ignores case.
    (define string-ci-comparator (comparator string? string-ci=? string-ci<? string-ci-hash))

    ;; The default comparator, for pairs only.
    (define pair-comparator (comparator pair? default=? default<? default-hash))

    ;; The default comparator, for lists only.
    (define list-comparator (comparator list? default=? default<? default-hash))

    ;; The default comparator, for vectors only.
    (define vector-comparator (comparator vector? default=? default<? default-hash))

    ;; Gives `default-comparator`.
    (define (make-default-comparator) default-comparator)

    ;; Gives `eq-comparator`.
    (define (make-eq-comparator) eq-comparator)

    ;; Gives `eqv-comparator`.
    (define (make-eqv-comparator) eqv-comparator)

    ;; Gives `equal-comparator`.
    (define (make-equal-comparator) equal-comparator)))
