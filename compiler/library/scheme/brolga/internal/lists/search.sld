;;; Searching and filtering lists and association lists, as in SRFI 1.

(define-library (brolga internal lists search)
  (import (brolga internal primitives)
          (brolga internal arguments)
          (brolga internal lists walking)
          (brolga internal lists standard)
          (brolga internal lists seen))
  (export find find-tail any every list-index take-while drop-while span break
          filter remove partition delete delete-duplicates alist-cons alist-copy alist-delete
          ;; For the other standard libraries.
          keep-items)
  (begin
    ;; The first element that is `wanted?`, or #f.
    (define (find wanted? list)
      (check-procedure 'find wanted?)
      (let ((pair (find-pair 'find list (item) (wanted? item))))
        (and pair (car pair))))

    ;; The first tail whose first element is `wanted?`, or #f.
    (define (find-tail wanted? list)
      (check-procedure 'find-tail wanted?)
      (find-pair 'find-tail list (item) (wanted? item)))

    ;; (any test list others ...): The first true result of testing the elements, or #f. The last
    ;; call is a tail call.
    (define-across-lists (any) (next call last?)
      (if (last?) (call) (or (call) (next)))
      #f)

    ;; (every test list others ...): #f as soon as a test of the elements is, and otherwise the last
    ;; test's result, or #t.
    (define-across-lists (every) (next call last?)
      (if (last?) (call) (and (call) (next)))
      #t)

    ;; (list-index test list others ...): The index of the first elements that pass the test, or #f.
    (define-across-lists (list-index) (next call last? (index 0))
      (if (call) index (next (%+ index 1)))
      #f)

    ;; A list of the leading elements that are `wanted?`.
    (define (take-while wanted? list)
      (check-procedure 'take-while wanted?)
      (walk-list 'take-while list (next pair)
        (if (wanted? (car pair)) (cons (car pair) (next)) '())
        '()))

    ;; The tail after the leading elements that are `unwanted?`.
    (define (drop-while unwanted? list)
      (check-procedure 'drop-while unwanted?)
      (or (find-pair 'drop-while list (item) (not (unwanted? item))) '()))

    (define (split-before who boundary? list)
      (walk-list who list (next pair (front '()))
        (if (boundary? (car pair)) (%values (reverse front) pair) (next (cons (car pair) front)))
        (%values (reverse front) '())))

    ;; Two lists: the leading elements that are `wanted?`, and the rest.
    (define (span wanted? list)
      (check-procedure 'span wanted?)
      (split-before 'span (lambda (item) (not (wanted? item))) list))

    ;; Two lists: the elements before the first that is a `boundary?`, and the rest.
    (define (break boundary? list)
      (check-procedure 'break boundary?)
      (split-before 'break boundary? list))

    ;; A new list of the elements, called `item`, that pass the test.
    (define-syntax keep-items
      (syntax-rules ()
        ((_ who list (item) test)
         (walk-list who list (next pair)
           (let ((item (car pair)))
             (if test (cons item (next)) (next)))
           '()))))

    ;; A list of the elements that are `wanted?`.
    (define (filter wanted? list)
      (check-procedure 'filter wanted?)
      (keep-items 'filter list (item) (wanted? item)))

    ;; A list of the elements that are not `unwanted?`.
    (define (remove unwanted? list)
      (check-procedure 'remove unwanted?)
      (keep-items 'remove list (item) (not (unwanted? item))))

    ;; Two lists: the elements that are `wanted?`, and the others.
    (define (partition wanted? list)
      (check-procedure 'partition wanted?)
      (walk-list 'partition list (next pair (in '()) (out '()))
        (let ((item (car pair)))
          (if (wanted? item) (next (cons item in) out) (next in (cons item out))))
        (%values (reverse in) (reverse out))))

    ;; A list of the elements that are not the same as the object, by `equal?` or `same?`.
    (define delete
      (case-lambda
        ((x list) (delete x list equal?))
        ((x list same?)
         (check-procedure 'delete same?)
         (keep-items 'delete list (item) (not (same? x item))))))

    ;; A list of the first of each set of elements that are the same, by `equal?` or `same?`.
    (define delete-duplicates
      (case-lambda
        ((list) (delete-duplicates list equal?))
        ((list same?)
         (check-procedure 'delete-duplicates same?)
         (check-list 'delete-duplicates list)
         (let ((seen (make-seen same? (%list list) (length list))))
           (walk-list 'delete-duplicates list (next pair (kept '()))
             (let ((item (car pair)))
               (if (if seen
                       (not (see! seen item))
                       (find-pair 'delete-duplicates kept (earlier) (same? earlier item)))
                   (next kept)
                   (next (cons item kept))))
             (reverse kept))))))

    ;; The association list with a new entry in front.
    (define (alist-cons key value entries) (cons (cons key value) entries))

    ;; A copy of an association list and of each of its entries.
    (define (alist-copy entries)
      (map-one 'alist-copy
               (lambda (entry) (if (pair? entry) (cons (car entry) (cdr entry)) entry))
               entries))

    ;; A list of the entries whose keys are not the same as this one, by `equal?` or `same?`.
    (define alist-delete
      (case-lambda
        ((key entries) (alist-delete key entries equal?))
        ((key entries same?)
         (check-procedure 'alist-delete same?)
         (keep-items 'alist-delete entries (entry)
           (begin (check 'alist-delete pair? "each entry to be a pair" entry)
                  (not (same? key (car entry))))))))))
