;;; The streams of SICP and MIT Scheme: the empty list, or a pair whose cdr is a promise of a
;;; stream.

(define-library (brolga internal textbook streams)
  (import (brolga internal primitives)
          (brolga internal arguments)
          (brolga internal lists standard)
          (brolga internal lists walking)
          (brolga internal lists search)
          (brolga internal control lazy))
  (export cons-stream stream-car stream-cdr stream-pair? stream-null? the-empty-stream
          (rename stream-car stream-first) (rename stream-cdr stream-rest)
          (rename stream-null? empty-stream?) (rename the-empty-stream stream-nil)
          stream list->stream stream->list stream-ref stream-head stream-tail
          stream-map stream-for-each stream-filter stream-append)
  (begin
    ;; A stream that starts with the value of `first`. `rest` is evaluated when it is first needed.
    (define-syntax cons-stream
      (syntax-rules ()
        ((_ first rest) (cons first (delay rest)))))

    ;; The stream with no elements, which is the empty list.
    (define the-empty-stream '())

    ;; (stream-null? object): Whether the object is the empty stream.
    (define (stream-null? x) (null? x))

    ;; (stream-pair? object): Whether the object is a stream with at least one element.
    (define (stream-pair? x) (and (pair? x) (promise? (cdr x))))

    (define (check-not-empty who s) (check who stream-pair? "a non-empty stream" s))

    (define (continues? who s)
      (cond ((stream-pair? s) #t)
            ((null? s) #f)
            (else (%wrong-type who "a stream" s))))

    (define (rest-of s) (force (cdr s)))

    ;; (stream-car stream): The first element.
    (define (stream-car s) (check-not-empty 'stream-car s) (car s))

    ;; (stream-cdr stream): The stream after its first element, which is computed if it has not
    ;; been.
    (define (stream-cdr s) (check-not-empty 'stream-cdr s) (rest-of s))

    ;; A stream of the arguments.
    (define (stream . items) (list->stream items))

    ;; A stream of the list's elements.
    (define (list->stream items)
      (check-list 'list->stream items)
      (let loop ((items items))
        (if (pair? items) (cons-stream (car items) (loop (cdr items))) '())))

    ;; Up to `limit` elements, or all if that is #f. Nothing past the last of them is forced.
    (define (leading-items who s limit)
      (cond ((or (eq? limit 0) (not (continues? who s))) '())
            ((eq? limit 1) (list (car s)))
            (else (cons (car s) (leading-items who (rest-of s) (and limit (%- limit 1)))))))

    ;; (stream->list stream [limit]): A list of the elements, or of at most `limit` of them.
    (define stream->list
      (case-lambda
        ((s) (leading-items 'stream->list s #f))
        ((s limit)
         (check-count 'stream->list limit)
         (leading-items 'stream->list s limit))))

    ;; (stream-head stream count): A stream of the first `count` elements, which are computed at
    ;; once.
    (define (stream-head s count)
      (check-count 'stream-head count)
      (let ((items (leading-items 'stream-head s count)))
        (check-index 'stream-head count 0 (%+ (length items) 1))
        (list->stream items)))

    (define (skip who s count)
      (check-count who count)
      (do ((s s (rest-of s)) (skipped 0 (%+ skipped 1))) ((eq? skipped count) s)
        (unless (continues? who s) (too-short who count))))

    (define (too-short who index) (%wrong-type who "an index within the stream" index))

    ;; (stream-tail stream count): The stream after its first `count` elements.
    (define (stream-tail s count) (skip 'stream-tail s count))

    ;; (stream-ref stream index): The element at the index, which counts from 0.
    (define (stream-ref s index)
      (let ((rest (skip 'stream-ref s index)))
        (if (continues? 'stream-ref rest) (car rest) (too-short 'stream-ref index))))

    (define (all-continue? who streams)
      (every (lambda (s) (continues? who s)) streams))

    ;; (stream-map f stream others ...): A stream of what `f` makes of an element from each stream,
    ;; until the shortest ends.
    (define (stream-map f s . others)
      (define (map-single s)
        (if (continues? 'stream-map s)
            (cons-stream (f (car s)) (map-single (rest-of s)))
            '()))
      (define (map-several streams)
        (if (all-continue? 'stream-map streams)
            (cons-stream (%apply f (cars streams)) (map-several (map rest-of streams)))
            '()))
      (check-procedure 'stream-map f)
      (if (null? others) (map-single s) (map-several (cons s others))))

    ;; (stream-for-each f stream others ...): Calls `f` on an element from each stream, in order,
    ;; until the shortest ends.
    (define (stream-for-each f s . others)
      (check-procedure 'stream-for-each f)
      (do ((streams (cons s others) (map rest-of streams)))
          ((not (all-continue? 'stream-for-each streams)))
        (%apply f (cars streams))))

    ;; (stream-filter wanted? stream): A stream of the elements that are `wanted?`.
    (define (stream-filter wanted? s)
      (check-procedure 'stream-filter wanted?)
      (let loop ((s s))
        (cond ((not (continues? 'stream-filter s)) '())
              ((wanted? (car s)) (cons-stream (car s) (loop (rest-of s))))
              (else (loop (rest-of s))))))

    ;; A stream of the elements of each stream in turn.
    (define (stream-append . streams)
      (let loop ((s '()) (others streams))
        (cond ((continues? 'stream-append s) (cons-stream (car s) (loop (rest-of s) others)))
              ((null? others) '())
              (else (loop (car others) (cdr others))))))))
