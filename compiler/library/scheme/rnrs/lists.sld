;;; R6RS's list utilities. Given several lists, a procedure stops at the end of the shortest.

(define-library (rnrs lists)
  (import (brolga internal primitives)
          (brolga internal arguments)
          (brolga internal lists walking)
          (brolga internal lists standard)
          (only (brolga internal lists folds) fold-left fold-right)
          (only (brolga internal lists parts) cons*)
          (only (brolga internal lists search) find filter partition keep-items))
  (export find for-all exists filter partition fold-left fold-right remp remove remv remq
          memp member memv memq assp assoc assv assq cons*)
  (begin
    ;; (for-all test list others ...): #f as soon as the test of some elements is, and otherwise the
    ;; last test's result, or #t for empty lists.
    (define-across-lists (for-all) (next call last?)
      (if (last?) (call) (and (call) (next)))
      #t)

    ;; (exists test list others ...): The first true result of testing the elements, or #f.
    (define-across-lists (exists) (next call last?)
      (if (last?) (call) (or (call) (next)))
      #f)

    ;; A list of the elements that are not `unwanted?`.
    (define (remp unwanted? list)
      (check-procedure 'remp unwanted?)
      (keep-items 'remp list (item) (not (unwanted? item))))

    ;; A list of the elements that are not `equal?` to the object. SRFI 1's `remove` is `remp`.
    (define (remove object list) (keep-items 'remove list (item) (not (equal? object item))))

    ;; A list of the elements that are not `eqv?` to the object.
    (define (remv object list) (keep-items 'remv list (item) (not (eqv? object item))))

    ;; A list of the elements that are not `eq?` to the object.
    (define (remq object list) (keep-items 'remq list (item) (not (eq? object item))))

    ;; The first tail of the list whose first element is `wanted?`, or #f.
    (define (memp wanted? list)
      (check-procedure 'memp wanted?)
      (find-pair 'memp list (item) (wanted? item)))

    ;; The first entry of an association list whose key is `wanted?`, or #f.
    (define (assp wanted? entries)
      (check-procedure 'assp wanted?)
      (find-entry 'assp entries (key) (wanted? key)))))
