;;; SRFI 132: sort libraries. Every sort is stable, and the procedures on lists never reuse pairs.

(define-library (srfi 132)
  (import (scheme base)
          (scheme case-lambda)
          (only (brolga internal primitives) %wrong-type)
          (brolga internal arguments)
          (brolga internal lists sort))
  (export list-sorted? vector-sorted? list-sort list-stable-sort list-sort! list-stable-sort!
          vector-sort vector-stable-sort vector-sort! vector-stable-sort!
          list-merge list-merge! vector-merge vector-merge!
          list-delete-neighbor-dups list-delete-neighbor-dups!
          vector-delete-neighbor-dups vector-delete-neighbor-dups!
          vector-find-median vector-find-median! vector-select! vector-separate!)
  (begin
    (define (check-part who v start end)
      (check who vector? "a vector" v)
      (check-index who start 0 (+ (vector-length v) 1))
      (check-index who end start (+ (vector-length v) 1)))

    ;; Defines a procedure of a procedure, a vector, other arguments, and perhaps a start and
    ;; an end.
    (define-syntax define-on-part
      (syntax-rules ()
        ((_ (name f v argument ...) (start end) body ...)
         (define name
           (case-lambda
             ((f v argument ...) (name f v argument ... 0 (vector-end v)))
             ((f v argument ... start) (name f v argument ... start (vector-end v)))
             ((f v argument ... start end)
              (check-procedure 'name f)
              (check-part 'name v start end)
              (let () body ...)))))))

    (define-syntax define-on-lists
      (syntax-rules ()
        ((_ (name f items ...) body)
         (define (name f items ...)
           (check-procedure 'name f)
           (check 'name list? "a list" items) ...
           body))))

    ;;; Sorting

    ;; Whether no element of the list is less than the one before it.
    (define-on-lists (list-sorted? less? items) (in-order? less? items))

    ;; A sorted copy of the list. Equal elements keep their order.
    (define-on-lists (list-sort less? items) (sorted-list less? items))

    ;; (vector-sorted? less? vector [start] [end]): Whether no element of the vector, or of a part
    ;; of it, is less than the one before it.
    (define-on-part (vector-sorted? less? v) (start end)
      (let loop ((i (+ start 1)))
        (or (>= i end)
            (and (not (less? (vector-ref v i) (vector-ref v (- i 1)))) (loop (+ i 1))))))

    ;; (vector-sort less? vector [start] [end]): A sorted copy of the vector, or of a part of it.
    ;; Equal elements keep their order.
    (define-on-part (vector-sort less? v) (start end)
      (let ((part (vector-copy v start end)))
        (sort-vector! less? part)
        ;; A continuation that `less?` captured could go on changing `part`.
        (vector-copy part)))

    ;; (vector-sort! less? vector [start] [end]): Sorts the vector, or a part of it, in place. Equal
    ;; elements keep their order.
    (define-on-part (vector-sort! less? v) (start end)
      (if (= (- end start) (vector-length v))
          (sort-vector! less? v)
          (vector-copy! v start (vector-sort less? v start end))))

    ;; The same as `list-sort`.
    (define list-stable-sort list-sort)

    ;; The same as `list-sort`.
    (define list-sort! list-sort)

    ;; The same as `list-sort`.
    (define list-stable-sort! list-sort)

    ;; (vector-stable-sort less? vector [start] [end]): The same as `vector-sort`.
    (define vector-stable-sort vector-sort)

    ;; (vector-stable-sort! less? vector [start] [end]): The same as `vector-sort!`.
    (define vector-stable-sort! vector-sort!)

    ;;; Merging

    ;; One sorted list of the elements of two. On a tie the first list's element comes first.
    (define-on-lists (list-merge less? a b) (merged-lists less? a b))

    ;; The same as `list-merge`.
    (define list-merge! list-merge)

    ;; `bounds` holds as many as were given of the start and end in `a`, then in `b`.
    (define (merged-parts who less? a b bounds)
      (define (part v i)
        (let ((start (if (< i (length bounds)) (list-ref bounds i) 0))
              (end (if (< (+ i 1) (length bounds)) (list-ref bounds (+ i 1)) (vector-end v))))
          (check-part who v start end)
          (vector->list v start end)))
      (check-procedure who less?)
      (when (> (length bounds) 4) (%wrong-type who "at most two starts and two ends" bounds))
      (list->vector (merged-lists less? (part a 0) (part b 2))))

    ;; (vector-merge less? a b [a-start] [a-end] [b-start] [b-end]): One sorted vector of the
    ;; elements of two, or of parts of them.
    (define (vector-merge less? a b . bounds) (merged-parts 'vector-merge less? a b bounds))

    ;; (vector-merge! less? target a b [at] [a-start] [a-end] [b-start] [b-end]): Like
    ;; `vector-merge`, but puts the elements in `target` from index `at` on.
    (define vector-merge!
      (case-lambda
        ((less? target a b) (vector-merge! less? target a b 0))
        ((less? target a b at . bounds)
         (let ((merged (merged-parts 'vector-merge! less? a b bounds)))
           (check-count 'vector-merge! at)
           (check-part 'vector-merge! target at (+ at (vector-length merged)))
           (vector-copy! target at merged)))))

    ;;; Duplicates. The first of each run stays.

    ;; A list of the first element of each run of elements that are the same.
    (define-on-lists (list-delete-neighbor-dups same? items)
      (let loop ((items items) (kept '()))
        (cond ((null? items) (reverse kept))
              ((and (pair? kept) (same? (car kept) (car items))) (loop (cdr items) kept))
              (else (loop (cdr items) (cons (car items) kept))))))

    ;; The same as `list-delete-neighbor-dups`.
    (define list-delete-neighbor-dups! list-delete-neighbor-dups)

    ;; (vector-delete-neighbor-dups same? vector [start] [end]): A vector of the first element of
    ;; each run of elements that are the same.
    (define-on-part (vector-delete-neighbor-dups same? v) (start end)
      (list->vector (list-delete-neighbor-dups same? (vector->list v start end))))

    ;; (vector-delete-neighbor-dups! same? vector [start] [end]): Moves the first element of each
    ;; run to the front, and gives the index after the last of them.
    (define-on-part (vector-delete-neighbor-dups! same? v) (start end)
      (let ((kept (vector-delete-neighbor-dups same? v start end)))
        (vector-copy! v start kept)
        (+ start (vector-length kept))))

    ;;; Selection

    (define (swap! v i j)
      (let ((x (vector-ref v i)))
        (vector-set! v i (vector-ref v j))
        (vector-set! v j x)))

    ;; Quickselect: moves to `target` the element that sorting would put there, with none greater
    ;; before it and none less after it. Pivots are pseudo-random, so that no common order is slow.
    (define (place! less? v target start end)
      (let narrow ((start start) (end end) (seed 1))
        (when (and (<= start target) (< target end) (> (- end start) 1))
          (let* ((seed (modulo (* seed 48271) 2147483647))
                 (pivot (begin (swap! v start (+ start (modulo seed (- end start))))
                               (vector-ref v start))))
            ;; Elements before `low` are less than the pivot, and those from `high` on are greater.
            (let loop ((low start) (i (+ start 1)) (high end))
              (cond ((= i high)
                     (if (< target low) (narrow start low seed) (narrow high end seed)))
                    ((less? (vector-ref v i) pivot) (swap! v low i) (loop (+ low 1) (+ i 1) high))
                    ((less? pivot (vector-ref v i)) (swap! v i (- high 1)) (loop low i (- high 1)))
                    (else (loop low (+ i 1) high))))))))

    ;; (vector-select! less? vector k [start] [end]): The element that sorting would put at index
    ;; `k`. The vector is rearranged.
    (define-on-part (vector-select! less? v k) (start end)
      (check-index 'vector-select! k 0 (- end start))
      (place! less? v (+ start k) start end)
      (vector-ref v (+ start k)))

    ;; (vector-separate! less? vector k [start] [end]): Moves the `k` least elements to the front,
    ;; in no particular order.
    (define-on-part (vector-separate! less? v k) (start end)
      (check-index 'vector-separate! k 0 (+ (- end start) 1))
      (place! less? v (+ start k) start end))

    ;; `selector` gives a procedure from a rank to the element of that rank.
    (define-syntax define-median
      (syntax-rules ()
        ((_ (name less? v) selector)
         (define name
           (case-lambda
             ((less? v if-empty) (name less? v if-empty (lambda (a b) (/ (+ a b) 2))))
             ((less? v if-empty mean)
              (check-procedure 'name less? mean)
              (check 'name vector? "a vector" v)
              (let ((select selector)
                    (middle (quotient (vector-length v) 2)))
                (cond ((= (vector-length v) 0) if-empty)
                      ((odd? (vector-length v)) (select middle))
                      (else (mean (select (- middle 1)) (select middle)))))))))))

    ;; (vector-find-median less? vector if-empty [mean]): The middle element in sorted order, the
    ;; mean of the middle two, or `if-empty`.
    (define-median (vector-find-median less? v)
      (let ((copy (vector-copy v)))
        (lambda (k) (vector-select! less? copy k))))

    ;; (vector-find-median! less? vector if-empty [mean]): Like `vector-find-median`, but leaves the
    ;; vector sorted.
    (define-median (vector-find-median! less? v)
      (begin (sort-vector! less? v)
             (lambda (k) (vector-ref v k))))))
