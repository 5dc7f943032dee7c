;;; The list procedures of R7RS that are not primitives.
;;;
;;; Those that call a procedure build their result on the way back from a recursion, and mutate
;;; nothing. A re-entered continuation therefore cannot change a list that was already returned.

(define-library (brolga internal lists standard)
  (import (brolga internal primitives)
          (brolga internal arguments)
          (brolga internal lists walking))
  (export list make-list append list-tail list-ref list-set!
          memq memv member assq assv assoc map for-each
          ;; For the other standard libraries.
          append-all drop-pairs pair-at map-one find-pair find-entry)
  (begin
    ;; A list of the arguments.
    (define-integrated list %list (lambda items items))

    ;; A list of `count` elements, each of which is `fill`.
    (define make-list
      (case-lambda
        ((count) (make-list count 0))
        ((count fill) (%make-list count fill))))

    ;; The elements of each list in turn. The last argument is shared, and may be anything.
    (define-integrated append %append
      (case-lambda
        ((a b) (%append a b))
        ((a b c) (%append a (%append b c)))
        (lists (append-all 'append lists))))

    (define (append-all who lists)
      (if (null? lists)
          '()
          (let loop ((front (car lists)) (others (cdr lists)))
            (cond ((null? others) front)
                  (else (check-list who front)
                        (%append front (loop (car others) (cdr others))))))))

    (define (drop-pairs who list count)
      (check-count who count)
      (let loop ((rest list) (left count))
        (cond ((eq? left 0) rest)
              ((pair? rest) (loop (cdr rest) (%- left 1)))
              (else (too-short who list count (%- count left) 1)))))

    (define (pair-at who list index)
      (check-count who index)
      (let loop ((rest list) (left index))
        (cond ((not (pair? rest)) (too-short who list index (%- index left) 0))
              ((eq? left 0) rest)
              (else (loop (cdr rest) (%- left 1))))))

    ;; `slack` is 1 if the index may equal the number of pairs.
    (define (too-short who list index pairs slack)
      (check-list who list)
      (%out-of-range who index 0 (%+ pairs slack)))

    ;; The list without its first `count` elements.
    (define (list-tail list count) (drop-pairs 'list-tail list count))

    ;; The element at the index, counting from zero.
    (define (list-ref list index) (car (pair-at 'list-ref list index)))

    ;; Replaces the element at the index.
    (define (list-set! list index value) (set-car! (pair-at 'list-set! list index) value))

    ;; The first pair whose car, called `item`, passes the test.
    (define-syntax find-pair
      (syntax-rules ()
        ((_ who list (item) test)
         (walk-list who list (next pair)
           (if (let ((item (car pair))) test) pair (next))
           #f))))

    ;; The first entry of an association list whose car, called `key`, passes the test.
    (define-syntax find-entry
      (syntax-rules ()
        ((_ who entries (key) test)
         (walk-list who entries (next pair)
           (let ((entry (car pair)))
             (check who pair? "each entry to be a pair" entry)
             (if (let ((key (car entry))) test) entry (next)))
           #f))))

    ;; For these, `eq?` does the work of `equal?`.
    (define (simple? x) (or (symbol? x) (%fixnum? x) (char? x)))

    ;; Most strings that differ do so in their length or at an end, which shows without a call.
    (define-syntax with-string-test
      (syntax-rules ()
        ((_ (same? text) body)
         (let* ((length (string-length text))
                (first (string-ref text 0))
                (last (string-ref text (%- length 1))))
           (define (same? x)
             (and (string? x) (eq? (string-length x) length)
                  (eq? (string-ref x (%- length 1)) last) (eq? (string-ref x 0) first)
                  (%string=? x text)))
           body))))

    (define (text? x) (and (string? x) (%> (string-length x) 0)))

    (define (general-member x list)
      (if (text? x)
          (with-string-test (same? x) (find-pair 'member list (item) (same? item)))
          (find-pair 'member list (item) (equal? x item))))

    (define (general-assoc x entries)
      (if (text? x)
          (with-string-test (same? x) (find-entry 'assoc entries (key) (same? key)))
          (find-entry 'assoc entries (key) (equal? x key))))

    ;; The first tail whose first element is `eq?` to the object, or #f.
    (define (memq x list) (find-pair 'memq list (item) (eq? x item)))

    ;; The first tail whose first element is `eqv?` to the object, or #f.
    (define (memv x list)
      (if (simple? x)
          (find-pair 'memv list (item) (eq? x item))
          (find-pair 'memv list (item) (eqv? x item))))

    ;; The first tail whose first element is the same as the object, by `equal?` or `same?`, or #f.
    (define member
      (case-lambda
        ((x list)
         (if (simple? x)
             (find-pair 'member list (item) (eq? x item))
             (general-member x list)))
        ((x list same?)
         (check-procedure 'member same?)
         (find-pair 'member list (item) (same? x item)))))

    ;; The first entry whose key is `eq?` to the object, or #f.
    (define (assq x entries) (find-entry 'assq entries (key) (eq? x key)))

    ;; The first entry whose key is `eqv?` to the object, or #f.
    (define (assv x entries)
      (if (simple? x)
          (find-entry 'assv entries (key) (eq? x key))
          (find-entry 'assv entries (key) (eqv? x key))))

    ;; The first entry whose key is the same as the object, by `equal?` or `same?`, or #f.
    (define assoc
      (case-lambda
        ((x entries)
         (if (simple? x)
             (find-entry 'assoc entries (key) (eq? x key))
             (general-assoc x entries)))
        ((x entries same?)
         (check-procedure 'assoc same?)
         (find-entry 'assoc entries (key) (same? x key)))))

    ;; A list of what `f` makes of an element from each list, until the shortest ends.
    (define map
      (case-lambda
        ((f list) (map-one 'map f list))
        ((f list1 list2)
         (check-procedure 'map f)
         (walk-two-lists 'map list1 list2 (next a b)
           (cons (f (car a) (car b)) (next))
           '()))
        ((f list1 list2 list3)
         (check-procedure 'map f)
         (walk-in-step 'map ((a whole1 list1) (b whole2 list2) (c whole3 list3)) (next)
           (cons (f (car a) (car b) (car c)) (next))
           '()))
        ((f list . lists)
         (check-procedure 'map f)
         (walk-lists 'map (cons list lists) (next pairs)
           (cons (%apply f (cars pairs)) (next))
           '()))))

    (define (map-one who f list)
      (check-procedure who f)
      (walk-list who list (next pair)
        (cons (f (car pair)) (next))
        '()))

    ;; Calls `f` on an element from each list, in order, until the shortest ends.
    (define for-each
      (case-lambda
        ((f list)
         (check-procedure 'for-each f)
         (walk-list 'for-each list (next pair)
           (begin (f (car pair)) (next))
           (if #f #f)))
        ((f list1 list2)
         (check-procedure 'for-each f)
         (walk-two-lists 'for-each list1 list2 (next a b)
           (begin (f (car a) (car b)) (next))
           (if #f #f)))
        ((f list . lists)
         (check-procedure 'for-each f)
         (walk-lists 'for-each (cons list lists) (next pairs)
           (begin (%apply f (cars pairs)) (next))
           (if #f #f)))))))
