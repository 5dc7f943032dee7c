;;; The procedures that SRFI 133 adds to the vectors of R7RS.

(define-library (brolga internal vectors tools)
  (import (brolga internal primitives)
          (brolga internal arguments)
          (brolga internal lists walking)
          (brolga internal lists standard)
          (brolga internal vectors standard))
  (export vector-unfold vector-unfold-right vector-unfold! vector-unfold-right!
          vector-reverse-copy vector-reverse-copy! vector-reverse! vector-swap!
          vector-concatenate vector-append-subvectors reverse-vector->list reverse-list->vector
          vector-empty? vector= vector-fold vector-fold-right vector-map! vector-count
          vector-cumulate vector-index vector-index-right vector-skip vector-skip-right
          vector-binary-search vector-any vector-every vector-partition)
  (begin
    (define (check-range who v start end)
      (let ((limit (%+ (checked-length who v) 1)))
        (check-index who start 0 limit)
        (check-index who end start limit)))

    ;; Fills `v` from `index` up or down to just before `stop`.
    (define (unfold-into! who f v index stop step seeds)
      (check-procedure who f)
      (cond ((null? seeds)
             (do ((index index (%+ index step))) ((eq? index stop))
               (vector-set! v index (f index))))
            (else
             (let loop ((index index) (seeds seeds))
               (unless (eq? index stop)
                 (let-values (((element . seeds) (%apply f (cons index seeds))))
                   (vector-set! v index element)
                   (loop (%+ index step) seeds)))))))

    ;; A vector whose elements come from (f index seed ...), which also gives the next seeds.
    (define (vector-unfold f length . seeds)
      (check-count 'vector-unfold length)
      (let ((v (make-vector length)))
        (unfold-into! 'vector-unfold f v 0 length 1 seeds)
        v))

    ;; Like `vector-unfold`, but works from the last index to the first.
    (define (vector-unfold-right f length . seeds)
      (check-count 'vector-unfold-right length)
      (let ((v (make-vector length)))
        (unfold-into! 'vector-unfold-right f v (%- length 1) -1 -1 seeds)
        v))

    ;; (vector-unfold! f vector start end seeds ...): Like `vector-unfold`, but fills a part of a
    ;; vector.
    (define (vector-unfold! f v start end . seeds)
      (check-range 'vector-unfold! v start end)
      (unfold-into! 'vector-unfold! f v start end 1 seeds))

    ;; (vector-unfold-right! f vector start end seeds ...): Like `vector-unfold-right`, but fills a
    ;; part of a vector.
    (define (vector-unfold-right! f v start end . seeds)
      (check-range 'vector-unfold-right! v start end)
      (unfold-into! 'vector-unfold-right! f v (%- end 1) (%- start 1) -1 seeds))

    (define (swap! v i j)
      (let ((x (vector-ref v i)))
        (vector-set! v i (vector-ref v j))
        (vector-set! v j x)))

    ;; (vector-swap! vector i j): Exchanges the elements at two indexes.
    (define (vector-swap! v i j)
      (let ((length (checked-length 'vector-swap! v)))
        (check-index 'vector-swap! i 0 length)
        (check-index 'vector-swap! j 0 length)
        (swap! v i j)))

    (define (reverse-part! v start end)
      (check-range 'vector-reverse! v start end)
      (do ((i start (%+ i 1)) (j (%- end 1) (%- j 1))) ((%>= i j))
        (swap! v i j)))

    (define (copy-reversed v start end)
      (check-range 'vector-reverse-copy v start end)
      (let ((copy (vector-copy v start end)))
        (vector-reverse! copy)
        copy))

    (define (copy-reversed! to at from start end)
      (check-range 'vector-reverse-copy! from start end)
      (let ((count (%- end start)) (length (checked-length 'vector-reverse-copy! to)))
        (when (%< length count)
          (%wrong-type 'vector-reverse-copy! "a vector with room for the elements" to))
        (check-index 'vector-reverse-copy! at 0 (%+ (%- length count) 1))
        (vector-copy! to at from start end)
        (reverse-part! to at (%+ at count))))

    (define (list-reversed v start end)
      (check-range 'reverse-vector->list v start end)
      (do ((i start (%+ i 1)) (result '() (cons (vector-ref v i) result))) ((%>= i end) result)))

    ;; (vector-reverse! vector [start] [end]): Reverses the vector, or a part of it, in place.
    (define-with-range (vector-reverse! v) reverse-part! (vector-end v))

    ;; (vector-reverse-copy vector [start] [end]): A reversed copy of the vector, or of a part of
    ;; it.
    (define-with-range (vector-reverse-copy v) copy-reversed (vector-end v))

    ;; Like `vector-copy!`, but reverses the elements.
    (define-with-range (vector-reverse-copy! to at from) copy-reversed! (vector-end from))

    ;; (reverse-vector->list vector [start] [end]): A list of the elements of the vector, or of a
    ;; part of it, last first.
    (define-with-range (reverse-vector->list v) list-reversed (vector-end v))

    ;; A vector of the list's elements, last first.
    (define (reverse-list->vector list)
      (check-list 'reverse-list->vector list)
      (list->vector (reverse list)))

    ;; Appends the elements of a list of vectors.
    (define (vector-concatenate vectors) (%concatenate-vectors 'vector-concatenate vectors))

    ;; Appends parts of vectors, each given as a vector, a start and an end.
    (define (vector-append-subvectors . arguments)
      (unless (eq? (remainder (length arguments) 3) 0)
        (%wrong-type 'vector-append-subvectors "a start and an end after each vector" arguments))
      (%concatenate-vectors
       'vector-append-subvectors
       (let parts ((rest arguments))
         (cond ((null? rest) '())
               (else (check-range 'vector-append-subvectors (car rest) (cadr rest) (caddr rest))
                     (cons (vector-copy (car rest) (cadr rest) (caddr rest))
                           (parts (cdddr rest))))))))

    ;; (vector-empty? vector): Whether the vector has no elements.
    (define (vector-empty? v) (eq? (checked-length 'vector-empty? v) 0))

    ;; Whether the vectors have one length, and elements that are `same?` at each index.
    (define (vector= same? . vectors)
      (check-procedure 'vector= same?)
      (for-each (lambda (v) (checked-length 'vector= v)) vectors)
      (or (null? vectors)
          (walk-two-lists 'vector= vectors (cdr vectors) (next a b)
            (and (eq? (vector-length (car a)) (vector-length (car b)))
                 (vector-every same? (car a) (car b))
                 (next))
            #t)))

    ;; Defines (name f parameter ... vector ...). In the body, `first` is the first vector, `length`
    ;; that of the shortest, and (call index extra ...) calls `f` with the extra arguments and then
    ;; an element of each vector.
    (define-syntax define-indexed
      (syntax-rules ()
        ((_ (name parameter ...) (call first length) body)
         (define name
           (case-lambda
             ((f parameter ... first)
              (check-procedure 'name f)
              (let ((length (checked-length 'name first)))
                (let-syntax ((call (syntax-rules ()
                                     ((_ index extra (... ...))
                                      (f extra (... ...) (vector-ref first index))))))
                  body)))
             ((f parameter ... first . others)
              (check-procedure 'name f)
              (let* ((vectors (cons first others)) (length (shortest-length 'name vectors)))
                (let-syntax ((call (syntax-rules ()
                                     ((_ index . extras)
                                      (%apply f (append (list . extras)
                                                        (elements-at index vectors)))))))
                  body))))))))

    ;; (vector-fold combine seed vector others ...): Calls (combine result element ...) from left to
    ;; right.
    (define-indexed (vector-fold seed) (call v length)
      (do ((i 0 (%+ i 1)) (result seed (call i result))) ((%>= i length) result)))

    ;; (vector-fold-right f seed vector others ...): Like `vector-fold`, but from right to left.
    (define-indexed (vector-fold-right seed) (call v length)
      (do ((i (%- length 1) (%- i 1)) (result seed (call i result))) ((%< i 0) result)))

    ;; (vector-map! f vector others ...): Like `vector-map`, but stores the results in the first
    ;; vector.
    (define-indexed (vector-map!) (call v length)
      (for-each-index length (lambda (i) (vector-set! v i (call i)))))

    ;; (vector-count test vector others ...): How many of the elements pass the test.
    (define-indexed (vector-count) (call v length)
      (do ((i 0 (%+ i 1)) (total 0 (if (call i) (%+ total 1) total))) ((%>= i length) total)))

    (define (first-index length wanted?)
      (let loop ((i 0))
        (and (%< i length) (if (wanted? i) i (loop (%+ i 1))))))

    (define (last-index length wanted?)
      (let loop ((i (%- length 1)))
        (and (%>= i 0) (if (wanted? i) i (loop (%- i 1))))))

    ;; (vector-index test vector others ...): The first index whose elements pass the test, or #f.
    (define-indexed (vector-index) (call v length)
      (first-index length (lambda (i) (call i))))

    ;; (vector-skip test vector others ...): The first index whose elements fail the test, or #f.
    (define-indexed (vector-skip) (call v length)
      (first-index length (lambda (i) (not (call i)))))

    ;; (vector-index-right f vector others ...): Like `vector-index`, but gives the last such index.
    (define-indexed (vector-index-right) (call v length)
      (last-index length (lambda (i) (call i))))

    ;; (vector-skip-right f vector others ...): Like `vector-skip`, but gives the last such index.
    (define-indexed (vector-skip-right) (call v length)
      (last-index length (lambda (i) (not (call i)))))

    ;; (vector-any test vector others ...): The first true result of testing the elements, or #f.
    ;; The last call is a tail call.
    (define-indexed (vector-any) (call v length)
      (and (%> length 0)
           (let loop ((i 0))
             (if (%< (%+ i 1) length) (or (call i) (loop (%+ i 1))) (call i)))))

    ;; (vector-every test vector others ...): #f as soon as a test is, and otherwise the last test's
    ;; result, or #t.
    (define-indexed (vector-every) (call v length)
      (or (eq? length 0)
          (let loop ((i 0))
            (if (%< (%+ i 1) length) (and (call i) (loop (%+ i 1))) (call i)))))

    ;; (vector-cumulate f seed vector): A vector of each result of (f result element) in turn,
    ;; starting from the seed.
    (define (vector-cumulate f seed v)
      (check-procedure 'vector-cumulate f)
      (let* ((length (checked-length 'vector-cumulate v)) (result (make-vector length)))
        (let loop ((i 0) (total seed))
          (if (%< i length)
              (let ((total (f total (vector-ref v i))))
                (vector-set! result i total)
                (loop (%+ i 1) total))
              result))))

    ;; (vector-binary-search vector value compare): An index in a sorted vector at which (compare
    ;; element value) is zero, or #f.
    (define (vector-binary-search v value compare)
      (check-procedure 'vector-binary-search compare)
      (let loop ((low 0) (high (checked-length 'vector-binary-search v)))
        (and (%< low high)
             (let* ((middle (arithmetic-shift (%+ low high) -1))
                    (order (compare (vector-ref v middle) value)))
               (check 'vector-binary-search real? "the comparison to give a number" order)
               (cond ((%< order 0) (loop (%+ middle 1) high))
                     ((%> order 0) (loop low middle))
                     (else middle))))))

    ;; (vector-partition wanted? vector): A vector of the elements that are `wanted?` and then the
    ;; others, and how many were wanted.
    (define (vector-partition wanted? v)
      ;; The other elements go in from the right, and are then turned around.
      (check-procedure 'vector-partition wanted?)
      (let* ((length (checked-length 'vector-partition v)) (result (make-vector length)))
        (let loop ((i 0) (front 0) (back (%- length 1)))
          (cond ((%>= i length)
                 (reverse-part! result front length)
                 (%values result front))
                ((wanted? (vector-ref v i))
                 (vector-set! result front (vector-ref v i))
                 (loop (%+ i 1) (%+ front 1) back))
                (else
                 (vector-set! result back (vector-ref v i))
                 (loop (%+ i 1) front (%- back 1)))))))))
