;;; Folding, unfolding and mapping lists, as in SRFI 1.

(define-library (brolga internal lists folds)
  (import (brolga internal primitives)
          (brolga internal arguments)
          (brolga internal lists walking)
          (brolga internal lists standard))
  (export fold fold-right fold-left pair-fold pair-fold-right pair-for-each reduce reduce-right
          unfold unfold-right count append-map filter-map map!)
  (begin
    ;; (fold combine seed list others ...): Calls (combine element ... result) from left to right.
    (define-across-lists (fold seed) (next call last? (result seed))
      (next (call result))
      result)

    ;; (fold-right combine seed list others ...): Calls (combine element ... result) from right to
    ;; left.
    (define-across-lists (fold-right seed) (next call last?)
      (call (next))
      seed)

    ;; Like `fold`, but `f` takes the result so far first.
    (define fold-left
      (case-lambda
        ((f seed list)
         (check-procedure 'fold-left f)
         (walk-list 'fold-left list (next pair (result seed))
           (next (f result (car pair)))
           result))
        ((f seed list1 list2)
         (check-procedure 'fold-left f)
         (walk-two-lists 'fold-left list1 list2 (next a b (result seed))
           (next (f result (car a) (car b)))
           result))
        ((f seed list . lists)
         (check-procedure 'fold-left f)
         (walk-lists 'fold-left (cons list lists) (next pairs (result seed))
           (next (%apply f (cons result (cars pairs))))
           result))))

    ;; Like `fold`, but passes the tails of the lists in place of their elements.
    (define (pair-fold f seed list . lists)
      ;; `next` takes the cdrs before it evaluates its operands, so `f` may change them.
      (check-procedure 'pair-fold f)
      (walk-lists 'pair-fold (cons list lists) (next pairs (result seed))
        (next (%apply f (%append pairs (%list result))))
        result))

    ;; Like `fold-right`, but passes the tails of the lists in place of their elements.
    (define (pair-fold-right f seed list . lists)
      (check-procedure 'pair-fold-right f)
      (walk-lists 'pair-fold-right (cons list lists) (next pairs)
        (%apply f (%append pairs (%list (next))))
        seed))

    ;; Like `for-each`, but passes the tails of the lists in place of their elements.
    (define (pair-for-each f list . lists)
      (check-procedure 'pair-for-each f)
      (walk-lists 'pair-for-each (cons list lists) (next pairs (ignored #f))
        (next (%apply f pairs))
        (if #f #f)))

    ;; Like `fold` with the first element as the seed. An empty list gives `identity`.
    (define (reduce f identity list)
      (check-procedure 'reduce f)
      (walk-list 'reduce list (next pair (result identity) (first? #t))
        (next (if first? (car pair) (f (car pair) result)) #f)
        result))

    ;; Like `fold-right` with the last element as the seed. An empty list gives `identity`.
    (define (reduce-right f identity list)
      (check-procedure 'reduce-right f)
      (walk-list 'reduce-right list (next pair)
        (if (null? (cdr pair)) (car pair) (f (car pair) (next)))
        identity))

    ;; A list of the element made from each seed in turn, until one is `stop?`. `tail` makes the
    ;; list's end from that seed.
    (define unfold
      (case-lambda
        ((stop? element successor seed) (unfold stop? element successor seed (lambda (seed) '())))
        ((stop? element successor seed tail)
         (check-procedure 'unfold stop? element successor tail)
         (let loop ((seed seed))
           (if (stop? seed)
               (tail seed)
               (cons (element seed) (loop (successor seed))))))))

    ;; Like `unfold`, but each element goes in front of those before it, and of `tail`.
    (define unfold-right
      (case-lambda
        ((stop? element successor seed) (unfold-right stop? element successor seed '()))
        ((stop? element successor seed tail)
         (check-procedure 'unfold-right stop? element successor)
         (let loop ((result tail) (seed seed))
           (if (stop? seed)
               result
               (loop (cons (element seed) result) (successor seed)))))))

    ;; (count test list others ...): How many of the elements pass the test.
    (define-across-lists (count) (next call last? (total 0))
      (next (if (call) (%+ total 1) total))
      total)

    ;; (append-map f list others ...): Appends the lists that `f` makes of the elements. As with
    ;; `append`, the last part may be anything.
    (define-across-lists (append-map) (next call last?)
      (let ((part (call)))
        (cond ((last?) part)
              (else (prepend part (next)))))
      '())

    (define (prepend part tail)
      (walk-list 'append-map part (next pair)
        (cons (car pair) (next))
        tail))

    ;; (filter-map f list others ...): Like `map`, but leaves out the results that are #f.
    (define-across-lists (filter-map) (next call last?)
      (let ((result (call)))
        (if result (cons result (next)) (next)))
      '())

    ;; Like `map`, but stores the results in the first list, and gives that.
    (define (map! f list . lists)
      (check-procedure 'map! f)
      (walk-lists 'map! (cons list lists) (next pairs)
        (begin (set-car! (car pairs) (%apply f (cars pairs))) (next))
        list))))
