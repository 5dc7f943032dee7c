;;; Making lists, classifying them and taking them apart, as in SRFI 1.

(define-library (brolga internal lists parts)
  (import (brolga internal primitives)
          (brolga internal arguments)
          (brolga internal lists walking)
          (brolga internal lists standard))
  (export xcons cons* list-tabulate circular-list iota
          proper-list? circular-list? dotted-list? not-pair? null-list? list= length+
          first second third fourth fifth sixth seventh eighth ninth tenth car+cdr
          take take! drop take-right drop-right drop-right! split-at split-at! last last-pair
          append! concatenate concatenate! reverse! append-reverse append-reverse!
          zip unzip1 unzip2 unzip3 unzip4 unzip5
          ;; For the other standard libraries.
          take-pairs)
  (begin
    ;; Like `cons`, with the arguments exchanged.
    (define (xcons tail head) (cons head tail))

    ;; (cons* object others ...): Like `list`, but the last argument is the tail.
    (define cons*
      (case-lambda
        ((a b) (cons a b))
        ((a b c) (cons a (cons b c)))
        ((a . others)
         (let loop ((item a) (others others))
           (if (null? others) item (cons item (loop (car others) (cdr others))))))))

    ;; A list of what `element-at` makes of each index below `count`.
    (define (list-tabulate count element-at)
      (check-count 'list-tabulate count)
      (check-procedure 'list-tabulate element-at)
      (let loop ((index 0))
        (if (%< index count) (cons (element-at index) (loop (%+ index 1))) '())))

    ;; A list that repeats the arguments for ever.
    (define (circular-list . items)
      (unless (null? items) (set-cdr! (last-pair items) items))
      items)

    ;; A list of `count` numbers from `start`, or 0, in steps of `step`, or 1.
    (define iota
      (case-lambda
        ((count) (iota count 0 1))
        ((count start) (iota count start 1))
        ((count start step)
         (check-count 'iota count)
         (check 'iota number? "a number" start)
         (check 'iota number? "a number" step)
         (let loop ((index (%- count 1)) (result '()))
           (cond ((%> index 0) (loop (%- index 1) (cons (%+ start (%* index step)) result)))
                 ((eq? index 0) (cons start result))
                 (else result))))))

    ;; Whether following cdrs leads to the empty list.
    (define (proper-list? x) (list? x))

    ;; Whether following cdrs goes on for ever.
    (define (circular-list? x) (%circular? x))

    ;; Whether following cdrs ends in something other than the empty list.
    (define (dotted-list? x) (not (or (list? x) (%circular? x))))

    ;; Whether the object is anything but a pair.
    (define (not-pair? x) (not (pair? x)))

    ;; Whether a list is empty. Anything but a pair or the empty list is an error.
    (define (null-list? x)
      (cond ((pair? x) #f)
            ((null? x) #t)
            (else (%wrong-type 'null-list? "a list" x))))

    ;; Whether the lists have one length, and elements that are `same?` at each place.
    (define (list= same? . lists)
      (define (same-lists? list1 list2)
        (or (eq? list1 list2)
            (and (eq? (length list1) (length list2))
                 (walk-two-lists 'list= list1 list2 (next a b)
                   (and (same? (car a) (car b)) (next))
                   #t))))
      (check-procedure 'list= same?)
      (for-each (lambda (list) (check-list 'list= list)) lists)
      (or (null? lists)
          (walk-two-lists 'list= lists (cdr lists) (next a b)
            (and (same-lists? (car a) (car b)) (next))
            #t)))

    ;; The length of a proper list, or #f for a circular one.
    (define (length+ list)
      (cond ((list? list) (length list))
            ((%circular? list) #f)
            (else (%wrong-type 'length+ "a proper or circular list" list))))

    (define-syntax define-selector
      (syntax-rules ()
        ((_ name expected step ...)
         (define (name list)
           (let* ((rest list)
                  (rest (if (pair? rest) (step rest) rest)) ...)
             (if (pair? rest) (car rest) (%wrong-type 'name expected list)))))))

    ;; The first element of a list.
    (define-selector first "a list of at least 1 element")

    ;; The second element of a list.
    (define-selector second "a list of at least 2 elements" cdr)

    ;; The third element of a list.
    (define-selector third "a list of at least 3 elements" cdr cdr)

    ;; The fourth element of a list.
    (define-selector fourth "a list of at least 4 elements" cdr cdr cdr)

    ;; The fifth element of a list.
    (define-selector fifth "a list of at least 5 elements" cdr cdr cdr cdr)

    ;; The sixth element of a list.
    (define-selector sixth "a list of at least 6 elements" cdr cdr cdr cdr cdr)

    ;; The seventh element of a list.
    (define-selector seventh "a list of at least 7 elements" cdr cdr cdr cdr cdr cdr)

    ;; The eighth element of a list.
    (define-selector eighth "a list of at least 8 elements" cdr cdr cdr cdr cdr cdr cdr)

    ;; The ninth element of a list.
    (define-selector ninth "a list of at least 9 elements" cdr cdr cdr cdr cdr cdr cdr cdr)

    ;; The tenth element of a list.
    (define-selector tenth "a list of at least 10 elements" cdr cdr cdr cdr cdr cdr cdr cdr cdr)

    ;; Two values: the pair's car and its cdr.
    (define (car+cdr pair)
      (check 'car+cdr pair? "a pair" pair)
      (%values (car pair) (cdr pair)))

    (define (take-pairs who list count)
      (check-count who count)
      (let loop ((rest list) (left count))
        (cond ((eq? left 0) '())
              ((pair? rest) (cons (car rest) (loop (cdr rest) (%- left 1))))
              (else (drop-pairs who list count)))))    ; which reports the error

    (define (cut-after! who list count)
      (check-count who count)
      (cond ((eq? count 0) '())
            (else (drop-pairs who list count)
                  (set-cdr! (pair-at who list (%- count 1)) '())
                  list)))

    ;; A new list of the first `count` elements.
    (define (take list count) (take-pairs 'take list count))

    ;; Cuts the list after its first `count` elements, and gives those.
    (define (take! list count) (cut-after! 'take! list count))

    ;; The list without its first `count` elements.
    (define (drop list count) (drop-pairs 'drop list count))

    ;; Two lists: the first `count` elements, and the rest.
    (define (split-at list count)
      (%values (take-pairs 'split-at list count) (drop list count)))

    ;; Like `split-at`, but cuts the list itself.
    (define (split-at! list count)
      (let ((back (drop-pairs 'split-at! list count)))
        (%values (take! list count) back)))

    (define (check-ends who list)
      (when (%circular? list) (%wrong-type who "a list that ends" list)))

    (define (count-all-but who list count)
      (check-ends who list)
      (do ((rest (drop-pairs who list count) (cdr rest)) (others 0 (%+ others 1)))
          ((not (pair? rest)) others)))

    ;; The tail that has the last `count` elements.
    (define (take-right list count) (drop list (count-all-but 'take-right list count)))

    ;; A new list of all but the last `count` elements.
    (define (drop-right list count) (take list (count-all-but 'drop-right list count)))

    ;; Cuts off the last `count` elements, and gives the others.
    (define (drop-right! list count) (take! list (count-all-but 'drop-right! list count)))

    (define (final-pair who list)
      (check who pair? "a non-empty list" list)
      (let loop ((pair list) (steps 0))
        (when-suspicious steps (check-ends who list))
        (if (pair? (cdr pair)) (loop (cdr pair) (next-step steps)) pair)))

    ;; The last element.
    (define (last list) (car (final-pair 'last list)))

    ;; The last pair.
    (define (last-pair list) (final-pair 'last-pair list))

    (define (join! who front back)
      (cond ((null? front) back)
            (else (let ((end (final-pair who front)))
                    (unless (null? (cdr end)) (%wrong-type who "a list" front))
                    (set-cdr! end back)
                    front))))

    (define (join-all! who lists)
      (cond ((null? lists) '())
            ((null? (cdr lists)) (car lists))
            (else (join! who (car lists) (join-all! who (cdr lists))))))

    ;; Like `append`, but joins the lists themselves.
    (define append!
      (case-lambda
        ((front back) (join! 'append! front back))
        (lists (join-all! 'append! lists))))

    ;; Appends the elements of a list of lists.
    (define (concatenate lists)
      (check-list 'concatenate lists)
      (append-all 'concatenate lists))

    ;; Like `concatenate`, but joins the lists themselves.
    (define (concatenate! lists)
      (check-list 'concatenate! lists)
      (join-all! 'concatenate! lists))

    ;; The list's elements in reverse, in front of the tail.
    (define (append-reverse list tail)
      (walk-list 'append-reverse list (next pair (result tail))
        (next (cons (car pair) result))
        result))

    (define (reverse-onto! who list tail)
      (check-list who list)
      (let loop ((rest list) (result tail))
        (if (pair? rest)
            (let ((following (cdr rest)))
              (set-cdr! rest result)
              (loop following rest))
            result)))

    ;; Like `reverse`, but reuses the list's pairs.
    (define (reverse! list) (reverse-onto! 'reverse! list '()))

    ;; Like `append-reverse`, but reuses the list's pairs.
    (define (append-reverse! list tail) (reverse-onto! 'append-reverse! list tail))

    ;; A list of lists, each with an element from every list, until the shortest ends.
    (define (zip list . lists)
      (walk-lists 'zip (cons list lists) (next pairs)
        (cons (cars pairs) (next))
        '()))

    (define-syntax define-unzip
      (syntax-rules ()
        ((_ name index ...)
         (define (name rows)
           (%values (map-one 'name (lambda (row) (car (pair-at 'name row index))) rows) ...)))))

    ;; A list of the first element of each row.
    (define-unzip unzip1 0)

    ;; Two lists: the first element of each row, and the second.
    (define-unzip unzip2 0 1)

    ;; Three lists, of the first, second and third elements of the rows.
    (define-unzip unzip3 0 1 2)

    ;; Four lists, of the first to fourth elements of the rows.
    (define-unzip unzip4 0 1 2 3)

    ;; Five lists, of the first to fifth elements of the rows.
    (define-unzip unzip5 0 1 2 3 4)))
