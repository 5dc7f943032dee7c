;;; The procedures that SRFI 4 has for each type of numeric vector.

(define-library (brolga internal numeric-vectors basics)
  (import (brolga internal primitives)
          (brolga internal arguments)
          (brolga internal numeric-vectors elements))
  (export define-basics list->elements elements->list)
  (begin
    (define-syntax define-basics
      (syntax-rules ()
        ((_ element make construct valid? is? size ref set! ->list list->)
         (begin
           ;; A new numeric vector of the length, filled with `fill` or else with zeros.
           (define make
             (case-lambda
               ((length) (%make-numeric-vector length 0 element))
               ((length fill) (%make-numeric-vector length fill element))))

           ;; A new numeric vector of these numbers.
           (define (construct . numbers) (list->elements 'construct element numbers))

           ;; Whether the object is one of the values that a numeric vector of `element` holds.
           (define (valid? object) (valid-element? element object))

           ;; Whether the object is a numeric vector of `element`.
           (define (is? object) (%numeric-vector? object element))

           ;; How many elements the numeric vector has.
           (define (size vector) (%numeric-length vector element))

           ;; The element of the numeric vector at the index.
           (define (ref vector index) (%numeric-ref vector index element))

           ;; Stores a number in the numeric vector at the index.
           (define (set! vector index number) (%numeric-set! vector index number element))

           ;; A list of the numeric vector's elements, or of those from `start` up to `end`.
           (define-with-part (->list vector) vector element elements->list)

           ;; A new numeric vector of the numbers in the list.
           (define (list-> numbers) (list->elements 'list-> element numbers))))))

    (define (valid-element? element object)
      (and (%element? object element) (or (%< element f32) (inexact? object))))

    (define (list->elements who element numbers)
      (check who list? "a list" numbers)
      (let ((vector (allocate element (length numbers))))
        (do ((numbers numbers (cdr numbers))
             (index 0 (%+ index 1)))
            ((null? numbers) vector)
          (store! who element vector index (car numbers)))))

    (define (elements->list who element vector start end)
      (do ((index (%- end 1) (%- index 1))
           (numbers '() (cons (%numeric-ref vector index element) numbers)))
          ((%< index start) numbers)))))
