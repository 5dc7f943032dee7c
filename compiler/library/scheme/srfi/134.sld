;;; SRFI 134: immutable deques.
;;;
;;; These are the procedures that go beyond a deque's ends.

(define-library (srfi 134)
  (import (scheme base)
          (scheme case-lambda)
          (srfi 1)
          (brolga internal arguments)
          (only (brolga internal lists walking) check-list)
          (brolga internal collections deques))
  (export list->ideque ideque->list ideque? ideque-length ideque-empty? ideque-ref ideque-front
          ideque-back ideque-add-front ideque-add-back ideque-remove-front ideque-remove-back
          ideque-reverse ideque ideque-tabulate ideque-unfold ideque-unfold-right
          generator->ideque ideque->generator ideque= ideque-append ideque-zip ideque-take
          ideque-drop ideque-take-right ideque-drop-right ideque-split-at ideque-take-while
          ideque-take-while-right ideque-drop-while ideque-drop-while-right ideque-span
          ideque-break ideque-find ideque-find-right ideque-any ideque-every ideque-count
          ideque-for-each ideque-for-each-right ideque-fold ideque-fold-right ideque-map
          ideque-filter-map ideque-append-map ideque-filter ideque-remove ideque-partition)
  (begin
    ;; Defines a procedure whose first argument is a procedure and whose last is a deque. In the
    ;; body, `elements` is a list of that deque's elements.
    (define-syntax define-traversal
      (syntax-rules ()
        ((_ (name f parameter ... deque) elements result)
         (define (name f parameter ... deque)
           (check-procedure 'name f)
           (let ((elements (elements-of 'name deque))) result)))))

    (define (reverse-list->ideque elements) (ideque-reverse (list->ideque elements)))
    (define (lists-of who deques) (map (lambda (deque) (elements-of who deque)) deques))

    ;;; Constructors

    ;; A deque of the arguments, with the first at the front.
    (define (ideque . elements) (list->ideque elements))

    ;; A deque of what `element-at` returns for each index below `count`.
    (define (ideque-tabulate count element-at)
      (check-count 'ideque-tabulate count)
      (check-procedure 'ideque-tabulate element-at)
      (ideque-unfold (lambda (index) (= index count)) element-at (lambda (index) (+ index 1)) 0))

    ;; A deque of what `seed->element` returns for each seed, until `stop?` is true of one.
    (define (ideque-unfold stop? seed->element successor seed)
      (check-procedure 'ideque-unfold stop? seed->element successor)
      (reverse-list->ideque (unfold-right stop? seed->element successor seed)))

    ;; As `ideque-unfold`, from back to front.
    (define (ideque-unfold-right stop? seed->element successor seed)
      (check-procedure 'ideque-unfold-right stop? seed->element successor)
      (list->ideque (unfold-right stop? seed->element successor seed)))

    ;; A deque of all that `generator` yields.
    (define (generator->ideque generator)
      (check-procedure 'generator->ideque generator)
      (ideque-unfold eof-object? values (lambda (element) (generator)) (generator)))

    ;; A generator of the elements, from front to back.
    (define (ideque->generator deque)
      (check-deque 'ideque->generator deque)
      (lambda ()
        (if (ideque-empty? deque)
            (eof-object)
            (let ((element (ideque-front deque)))
              (set! deque (ideque-remove-front deque))
              element))))

    ;;; Several deques

    ;; Whether each deque has the length of the next, and elements that are `same?` as its own.
    (define (ideque= same? . deques)
      (check-procedure 'ideque= same?)
      (apply list= same? (lists-of 'ideque= deques)))

    ;; A deque of the elements of each deque in turn. This adds to the longer of each two.
    (define (ideque-append . deques)
      (define (join after before)
        (if (< (ideque-length before) (size-of 'ideque-append after))
            (ideque-fold-right (lambda (element all) (ideque-add-front all element)) after before)
            (ideque-fold (lambda (element all) (ideque-add-back all element)) before after)))
      (fold join (ideque) deques))

    ;; A deque that holds a list of the elements at each index, until the shortest deque ends.
    (define (ideque-zip deque . others)
      (list->ideque (apply zip (lists-of 'ideque-zip (cons deque others)))))

    ;;; Parts by position

    (define (check-part who deque count) (check-index who count 0 (+ (size-of who deque) 1)))

    (define (front-part who deque count)
      (check-part who deque count)
      (do ((left count (- left 1))
           (rest deque (ideque-remove-front rest))
           (taken '() (cons (ideque-front rest) taken)))
          ((= left 0) (reverse-list->ideque taken))))

    (define (without-front who deque count)
      (check-part who deque count)
      (do ((left count (- left 1)) (rest deque (ideque-remove-front rest))) ((= left 0) rest)))

    (define (from-the-back who part deque count)
      (check-deque who deque)
      (ideque-reverse (part who (ideque-reverse deque) count)))

    ;; A deque of the first `count` elements.
    (define (ideque-take deque count) (front-part 'ideque-take deque count))

    ;; A deque of all but the first `count` elements.
    (define (ideque-drop deque count) (without-front 'ideque-drop deque count))

    ;; A deque of the last `count` elements.
    (define (ideque-take-right deque count)
      (from-the-back 'ideque-take-right front-part deque count))

    ;; A deque of all but the last `count` elements.
    (define (ideque-drop-right deque count)
      (from-the-back 'ideque-drop-right without-front deque count))

    ;; Returns the results of `ideque-take` and `ideque-drop`.
    (define (ideque-split-at deque count)
      (values (front-part 'ideque-split-at deque count) (ideque-drop deque count)))

    ;;; Parts by test, which look no further than they must

    ;; The deque from the first element of which `test` is false.
    (define (after-run who deque test)
      (check-procedure who test)
      (check-deque who deque)
      (do ((rest deque (ideque-remove-front rest)))
          ((or (ideque-empty? rest) (not (test (ideque-front rest)))) rest)))

    (define (before rest deque) (ideque-take deque (- (ideque-length deque) (ideque-length rest))))
    (define (first-run who deque test) (before (after-run who deque test) deque))

    (define (split-after-run who deque test)
      (let ((rest (after-run who deque test)))
        (values (before rest deque) rest)))

    (define (negated who test)
      (check-procedure who test)
      (lambda (element) (not (test element))))

    ;; A deque of the elements before the first of which `wanted?` is false.
    (define (ideque-take-while wanted? deque) (first-run 'ideque-take-while deque wanted?))

    ;; A deque of the elements after the last of which `wanted?` is false.
    (define (ideque-take-while-right wanted? deque)
      (from-the-back 'ideque-take-while-right first-run deque wanted?))

    ;; The deque from the first element of which `unwanted?` is false.
    (define (ideque-drop-while unwanted? deque) (after-run 'ideque-drop-while deque unwanted?))

    ;; The deque up to the last element of which `unwanted?` is false.
    (define (ideque-drop-while-right unwanted? deque)
      (from-the-back 'ideque-drop-while-right after-run deque unwanted?))

    ;; Returns the results of `ideque-take-while` and `ideque-drop-while`.
    (define (ideque-span wanted? deque) (split-after-run 'ideque-span deque wanted?))

    ;; Returns a deque of the elements before the first of which `boundary?` is true, and the rest.
    (define (ideque-break boundary? deque)
      (split-after-run 'ideque-break deque (negated 'ideque-break boundary?)))

    (define (find-first who wanted? deque failure)
      (check-procedure who failure)
      (let ((rest (after-run who deque (negated who wanted?))))
        (if (ideque-empty? rest) (failure) (ideque-front rest))))

    ;; The first element of which `wanted?` is true, or else the result of `failure`, or #f.
    (define ideque-find
      (case-lambda
        ((wanted? deque) (ideque-find wanted? deque (lambda () #f)))
        ((wanted? deque failure) (find-first 'ideque-find wanted? deque failure))))

    ;; The last element of which `wanted?` is true, or else the result of `failure`, or #f.
    (define ideque-find-right
      (case-lambda
        ((wanted? deque) (ideque-find-right wanted? deque (lambda () #f)))
        ((wanted? deque failure)
         (check-deque 'ideque-find-right deque)
         (find-first 'ideque-find-right wanted? (ideque-reverse deque) failure))))

    ;;; All elements

    ;; The first true result of `test` on an element, or #f.
    (define-traversal (ideque-any test deque) elements (any test elements))

    ;; The result of `test` on the last element, or #f as soon as one is false.
    (define-traversal (ideque-every test deque) elements (every test elements))

    ;; The number of elements of which `wanted?` is true.
    (define-traversal (ideque-count wanted? deque) elements (count wanted? elements))

    ;; Calls `visit` with each element, from front to back.
    (define-traversal (ideque-for-each visit deque) elements (for-each visit elements))

    ;; Calls `visit` with each element, from back to front.
    (define-traversal (ideque-for-each-right visit deque) elements
      (for-each visit (reverse elements)))

    ;; Calls (combine element result) from front to back. The result starts as `seed`.
    (define-traversal (ideque-fold combine seed deque) elements (fold combine seed elements))

    ;; As `ideque-fold`, from back to front.
    (define-traversal (ideque-fold-right combine seed deque) elements
      (fold combine seed (reverse elements)))

    ;; A deque of what `f` returns for each element.
    (define-traversal (ideque-map f deque) elements (list->ideque (map f elements)))

    ;; As `ideque-map`, but keeps only the true results.
    (define-traversal (ideque-filter-map f deque) elements (list->ideque (filter-map f elements)))

    ;; A deque of the elements of the lists that `f` returns for each element.
    (define-traversal (ideque-append-map f deque) elements
      (list->ideque (append-map (lambda (element)
                                  (let ((part (f element)))
                                    (check-list 'ideque-append-map part)
                                    part))
                                elements)))

    ;; A deque of the elements of which `wanted?` is true.
    (define-traversal (ideque-filter wanted? deque) elements
      (list->ideque (filter wanted? elements)))

    ;; A deque of the elements of which `unwanted?` is false.
    (define-traversal (ideque-remove unwanted? deque) elements
      (list->ideque (remove unwanted? elements)))

    ;; Returns a deque of the elements of which `wanted?` is true, and one of the others.
    (define-traversal (ideque-partition wanted? deque) elements
      (let-values (((in out) (partition wanted? elements)))
        (values (list->ideque in) (list->ideque out))))))
