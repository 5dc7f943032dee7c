;;; SRFI 160's procedures that compare numeric vectors, or turn them into other things and back.

(define-library (brolga internal numeric-vectors converting)
  (import (brolga internal primitives)
          (brolga internal arguments)
          (brolga internal numeric-vectors elements)
          (brolga internal numeric-vectors basics)
          (only (scheme base) current-output-port for-each)
          (only (srfi 128) make-comparator number-hash))
  (export define-converting)
  (begin
    (define-syntax define-converting
      (syntax-rules ()
        ((_ element empty? = reverse->list reverse-list-> ->vector vector-> make-generator
            comparator write)
         (begin
           ;; Whether the numeric vector has no elements.
           (define (empty? vector) (zero? (checked-length 'empty? element vector)))

           ;; Whether the numeric vectors all have the same length, and equal elements.
           (define (= . vectors) (all-same? '= element vectors))

           ;; A list of the elements, or of those from `start` up to `end`, backwards.
           (define-with-part (reverse->list vector) vector element elements->reversed-list)

           ;; A new numeric vector of the numbers in the list, backwards.
           (define (reverse-list-> numbers)
             (check 'reverse-list-> list? "a list" numbers)
             (list->elements 'reverse-list-> element (reverse numbers)))

           ;; An ordinary vector of the elements, or of those from `start` up to `end`.
           (define-with-part (->vector vector) vector element elements->vector)

           ;; A new numeric vector of an ordinary vector's numbers, or those from `start` up to
           ;; `end`.
           (define vector->
             (case-lambda
               ((vector) (vector->elements 'vector-> element vector 0 (vector-end vector)))
               ((vector start)
                (vector->elements 'vector-> element vector start (vector-end vector)))
               ((vector start end) (vector->elements 'vector-> element vector start end))))

           ;; A generator of the elements, or of those from `start` up to `end`.
           (define-with-part (make-generator vector) vector element element-generator)

           ;; Orders numeric vectors of this type by length, and then by their elements.
           (define comparator (element-comparator 'comparator element))

           ;; Writes the numeric vector as a literal, to the port or else the current output port.
           (define write
             (case-lambda
               ((vector) (write-elements 'write element vector (current-output-port)))
               ((vector port) (write-elements 'write element vector port))))))))

    ;; The first index at which two vectors of one length differ, or #f.
    (define (first-difference element left right)
      (let search ((index 0))
        (cond ((eq? index (%numeric-length left element)) #f)
              ((%= (%numeric-ref left index element) (%numeric-ref right index element))
               (search (%+ index 1)))
              (else index))))

    (define (same? who element left right)
      (and (eq? (checked-length who element left) (checked-length who element right))
           (not (first-difference element left right))))

    (define (all-same? who element vectors)
      (for-each (lambda (vector) (checked-length who element vector)) vectors)
      (let compare ((vectors vectors))
        (or (null? vectors)
            (null? (cdr vectors))
            (and (same? who element (car vectors) (cadr vectors)) (compare (cdr vectors))))))

    (define (number-before? a b)
      (if (%= (real-part a) (real-part b))
          (%< (imag-part a) (imag-part b))
          (%< (real-part a) (real-part b))))

    (define (element-comparator who element)
      (define (before? left right)
        (let ((excess (%- (checked-length who element left) (checked-length who element right))))
          (if (zero? excess)
              (let ((index (first-difference element left right)))
                (and index
                     (number-before? (%numeric-ref left index element)
                                     (%numeric-ref right index element))))
              (negative? excess))))
      (define (hash vector)
        (do ((index (%- (checked-length who element vector) 1) (%- index 1))
             (code 0 (mix code (number-hash (%numeric-ref vector index element)))))
            ((negative? index) code)))
      (make-comparator (lambda (object) (%numeric-vector? object element))
                       (lambda (left right) (same? who element left right))
                       before?
                       hash))

    (define (mix code more)
      (%bitwise-and (%+ (%* code 1000003) (modulo more 4294967291)) #xffffffff))

    (define (elements->reversed-list who element vector start end)
      (reverse (elements->list who element vector start end)))

    (define (elements->vector who element vector start end)
      (let ((result (%make-vector (%- end start) 0)))
        (do ((index start (%+ index 1)))
            ((eq? index end) result)
          (vector-set! result (%- index start) (%numeric-ref vector index element)))))

    (define (vector->elements who element vector start end)
      (check who vector? "a vector" vector)
      (check-index who start 0 (%+ (vector-length vector) 1))
      (check-index who end start (%+ (vector-length vector) 1))
      (let ((result (allocate element (%- end start))))
        (do ((index start (%+ index 1)))
            ((eq? index end) result)
          (store! who element result (%- index start) (vector-ref vector index)))))

    (define (element-generator who element vector start end)
      (let ((index start))
        (lambda ()
          (cond ((eq? index end) (eof-object))
                (else (set! index (%+ index 1))
                      (%numeric-ref vector (%- index 1) element))))))

    (define (write-elements who element vector port)
      (checked-length who element vector)
      (check who output-port? "an output port" port)
      (%write vector port))))
