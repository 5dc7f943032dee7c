;;; The vector and bytevector procedures of R7RS that are not primitives.

(define-library (brolga internal vectors standard)
  (import (brolga internal primitives)
          (brolga internal arguments)
          (brolga internal lists standard))
  (export vector make-vector vector->list vector-copy vector-copy! vector-fill! vector-append
          vector-map vector-for-each
          bytevector make-bytevector bytevector-copy bytevector-copy! bytevector-append
          ;; For the other standard libraries.
          checked-length shortest-length elements-at tabulate-vector for-each-index)
  (begin
    ;; A vector of the arguments.
    (define-integrated vector %vector (lambda items (list->vector items)))

    ;; A vector of `length` elements, each of which is `fill`.
    (define-integrated make-vector %make-vector
      (case-lambda
        ((length) (%make-vector length 0))
        ((length fill) (%make-vector length fill))))

    ;; (vector->list vector [start] [end]): A list of the vector's elements, or of those from a
    ;; start to an end.
    (define-with-range (vector->list v) %vector->list (vector-end v))

    ;; (vector-copy vector [start] [end]): A copy of the vector, or of its part from a start to an
    ;; end.
    (define-with-range (vector-copy v) %vector-copy (vector-end v))

    ;; Copies the vector `from`, or a part of it, into `to` at index `at`. The two may overlap.
    (define-with-range (vector-copy! to at from) %vector-copy! (vector-end from))

    ;; (vector-fill! vector fill [start] [end]): Stores `fill` throughout the vector, or from a
    ;; start to an end.
    (define-with-range (vector-fill! v fill) %vector-fill! (vector-end v))

    ;; A vector of the elements of each vector in turn.
    (define-integrated vector-append %vector-append
      (lambda vectors (%concatenate-vectors 'vector-append vectors)))

    (define (checked-length who v)
      (if (vector? v) (vector-length v) (%wrong-type who "a vector" v)))

    (define (shortest-length who vectors)
      (let loop ((shortest (checked-length who (car vectors))) (others (cdr vectors)))
        (if (null? others)
            shortest
            (let ((length (checked-length who (car others))))
              (loop (if (%< length shortest) length shortest) (cdr others))))))

    (define (elements-at index vectors)
      (map (lambda (v) (vector-ref v index)) vectors))

    ;; This type, which no program can name, marks the slots that are still to be filled.
    (define-record-type vacancy (make-vacancy) vacancy?)

    ;; A vector of (element-at 0), (element-at 1) and so on. If a slot turns out to be filled
    ;; already, a continuation has been re-entered, and the work goes on in a copy.
    (define (tabulate-vector length element-at)
      (let loop ((result (%make-vector length vacancy)) (index 0))
        (if (%< index length)
            (let* ((element (element-at index))
                   (result (if (eq? (vector-ref result index) vacancy)
                               result
                               (copy-before index result))))
              (vector-set! result index element)
              (loop result (%+ index 1)))
            result)))

    (define (copy-before index v)
      (let ((copy (%make-vector (vector-length v) vacancy)))
        (%vector-copy! copy 0 v 0 index)
        copy))

    (define (for-each-index count visit)
      (do ((index 0 (%+ index 1))) ((%>= index count))
        (visit index)))

    ;; Defines a procedure of a procedure and vectors, given what to do with the number of indices
    ;; and a procedure that makes the call for one index.
    (define-syntax define-across-vectors
      (syntax-rules ()
        ((_ name traverse)
         (define name
           (case-lambda
             ((f v)
              (check-procedure 'name f)
              (traverse (checked-length 'name v) (lambda (i) (f (vector-ref v i)))))
             ((f v w)
              (check-procedure 'name f)
              (let ((m (checked-length 'name v)) (n (checked-length 'name w)))
                (traverse (if (%< m n) m n) (lambda (i) (f (vector-ref v i) (vector-ref w i))))))
             ((f v . others)
              (check-procedure 'name f)
              (let ((vectors (cons v others)))
                (traverse (shortest-length 'name vectors)
                          (lambda (i) (%apply f (elements-at i vectors)))))))))))

    ;; (vector-map f vector others ...): A vector of what `f` makes of an element from each, until
    ;; the shortest ends.
    (define-across-vectors vector-map tabulate-vector)

    ;; (vector-for-each f vector others ...): Calls `f` on an element from each, in order, until the
    ;; shortest ends.
    (define-across-vectors vector-for-each for-each-index)

    ;; A bytevector of the arguments.
    (define (bytevector . bytes) (%bytevector bytes))

    ;; A bytevector of the bytes of each bytevector in turn.
    (define (bytevector-append . parts) (%bytevector-append parts))

    ;; A bytevector of `length` bytes, each of which is `fill`.
    (define make-bytevector
      (case-lambda
        ((length) (%make-bytevector length 0))
        ((length fill) (%make-bytevector length fill))))

    ;; A copy of the bytevector, or of its part from a start to an end.
    (define-with-range (bytevector-copy bytes) %bytevector-copy (bytevector-end bytes))

    ;; Copies the bytevector `from`, or a part of it, into `to` at index `at`. The two may overlap.
    (define-with-range (bytevector-copy! to at from) %bytevector-copy! (bytevector-end from))))
