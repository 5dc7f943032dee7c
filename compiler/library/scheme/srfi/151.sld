;;; SRFI 151: bitwise operations, on exact integers as endless strings of two's complement bits.

(define-library (srfi 151)
  (import (scheme base)
          (scheme case-lambda)
          (only (brolga internal primitives)
                define-integrated %wrong-type %fixnum? %bitwise-and %bitwise-ior %bitwise-xor
                %bit-field bitwise-not arithmetic-shift bit-count integer-length)
          (brolga internal arguments)
          (only (brolga internal numbers standard) folding))
  (export bitwise-not bitwise-and bitwise-ior bitwise-xor bitwise-eqv bitwise-nand bitwise-nor
          bitwise-andc1 bitwise-andc2 bitwise-orc1 bitwise-orc2
          arithmetic-shift bit-count integer-length bitwise-if
          bit-set? copy-bit bit-swap any-bit-set? every-bit-set? first-set-bit
          bit-field bit-field-any? bit-field-every? bit-field-clear bit-field-set
          bit-field-replace bit-field-replace-same bit-field-rotate bit-field-reverse
          bits->list list->bits bits->vector vector->bits bits
          bitwise-fold bitwise-for-each bitwise-unfold make-bitwise-generator)
  (begin
    (define-syntax check-integers
      (syntax-rules ()
        ((_ who variable ...)
         (begin (unless (or (%fixnum? variable) (exact-integer? variable))
                  (%wrong-type who "an exact integer" variable))
                ...))))

    ;; Defines a procedure whose arguments are all exact integers.
    (define-syntax define-on-integers
      (syntax-rules ()
        ((_ (name argument ...) body)
         (define (name argument ...)
           (check-integers 'name argument ...)
           body))))

    ;;; Whole integers

    ;; (bitwise-and integer ...): The bits that are set in all the integers.
    (define-integrated bitwise-and (fold %bitwise-and)
      (folding %bitwise-and (() -1) ((i) (%bitwise-and i -1))))

    ;; (bitwise-ior integer ...): The bits that are set in any of the integers.
    (define-integrated bitwise-ior (fold %bitwise-ior)
      (folding %bitwise-ior (() 0) ((i) (%bitwise-ior i 0))))

    ;; (bitwise-xor integer ...): The bits that are set in an odd number of the integers.
    (define-integrated bitwise-xor (fold %bitwise-xor)
      (folding %bitwise-xor (() 0) ((i) (%bitwise-xor i 0))))

    (define (same-bits i j)
      (check-integers 'bitwise-eqv i j)
      (bitwise-not (bitwise-xor i j)))

    ;; (bitwise-eqv integer ...): The bits in which two integers agree. More are combined from the
    ;; left.
    (define bitwise-eqv (folding same-bits (() -1) ((i) (same-bits i -1))))

    ;; The bits that are not set in both integers.
    (define-on-integers (bitwise-nand i j) (bitwise-not (bitwise-and i j)))

    ;; The bits that are set in neither integer.
    (define-on-integers (bitwise-nor i j) (bitwise-not (bitwise-ior i j)))

    ;; The bits that are clear in the first integer and set in the second.
    (define-on-integers (bitwise-andc1 i j) (bitwise-and (bitwise-not i) j))

    ;; The bits that are set in the first integer and clear in the second.
    (define-on-integers (bitwise-andc2 i j) (bitwise-and i (bitwise-not j)))

    ;; The bits that are clear in the first integer or set in the second.
    (define-on-integers (bitwise-orc1 i j) (bitwise-ior (bitwise-not i) j))

    ;; The bits that are set in the first integer or clear in the second.
    (define-on-integers (bitwise-orc2 i j) (bitwise-ior i (bitwise-not j)))

    ;; The bits of `i` where the mask's are set, and of `j` elsewhere.
    (define-on-integers (bitwise-if mask i j) (bitwise-xor j (bitwise-and mask (bitwise-xor i j))))

    ;; Whether any of the wanted bits is set in the integer.
    (define-on-integers (any-bit-set? wanted i) (not (eq? (bitwise-and wanted i) 0)))

    ;; Whether all of the wanted bits are set in the integer.
    (define-on-integers (every-bit-set? wanted i) (= (bitwise-and wanted i) wanted))

    ;; The index of the lowest bit that is set, or -1 for zero.
    (define-on-integers (first-set-bit i)
      (if (eq? i 0) -1 (integer-length (bitwise-andc2 (- i 1) i))))

    ;;; Single bits

    (define-syntax check-indexes
      (syntax-rules ()
        ((_ who variable ...)
         (begin (unless (and (or (%fixnum? variable) (exact-integer? variable)) (>= variable 0))
                  (%wrong-type who "a non-negative exact integer" variable))
                ...))))

    (define (bit-at index i)
      (odd? (if (%fixnum? i) (arithmetic-shift i (- index)) (%bit-field i index 1))))

    (define (with-bit index i set?)
      (if (eq? (bit-at index i) (and set? #t)) i (bitwise-xor i (arithmetic-shift 1 index))))

    ;; Whether the integer's bit at the index is set.
    (define (bit-set? index i)
      (check-indexes 'bit-set? index)
      (check-integers 'bit-set? i)
      (bit-at index i))

    ;; The integer with its bit at the index set or cleared.
    (define (copy-bit index i set?)
      (check-indexes 'copy-bit index)
      (check-integers 'copy-bit i)
      (check 'copy-bit boolean? "a boolean" set?)
      (with-bit index i set?))

    ;; The integer with its bits at two indexes exchanged.
    (define (bit-swap first second i)
      (check-indexes 'bit-swap first second)
      (check-integers 'bit-swap i)
      (with-bit second (with-bit first i (bit-at second i)) (bit-at first i)))

    ;;; Fields. None of these builds a mask, so a far end costs nothing unless the result is large.

    (define (field i start end)
      (let ((width (- end start)))
        (if (and (%fixnum? i) (< width 60))
            (bitwise-and (arithmetic-shift i (- start)) (- (arithmetic-shift 1 width) 1))
            (%bit-field i start width))))

    ;; Inverts the bits of the field that are set in `changes`, which is aligned with the field.
    (define (flip i changes start end)
      (bitwise-xor i (arithmetic-shift (field changes 0 (- end start)) start)))

    (define (with-field i new start end)
      (flip i (bitwise-xor new (arithmetic-shift i (- start))) start end))

    ;; Beyond its length, one bit of an integer stands for all the others.
    (define (clipped-end i start end) (min end (+ (max start (integer-length i)) 1)))

    ;; Moves the bits of a field about. A negative integer is inverted meanwhile, so that the
    ;; field is no longer than the integer.
    (define (rearrange i start end move)
      (if (negative? i)
          (bitwise-not (rearrange (bitwise-not i) start end move))
          (with-field i (move (field i start end) (- end start)) start end)))

    ;; Defines a procedure of exact integers, then the start and end of a field.
    (define-syntax define-on-field
      (syntax-rules ()
        ((_ (name argument ... start end) body)
         (define (name argument ... start end)
           (check-integers 'name argument ...)
           (check-indexes 'name start end)
           (when (< end start) (%wrong-type 'name "an end at or after the start" end))
           body))))

    ;; The bits from `start` up to but excluding `end`, as a natural number.
    (define-on-field (bit-field i start end) (field i start end))

    ;; Whether any bit of the field is set.
    (define-on-field (bit-field-any? i start end)
      (not (eq? (field i start (clipped-end i start end)) 0)))

    ;; Whether every bit of the field is set.
    (define-on-field (bit-field-every? i start end)
      (let ((end (clipped-end i start end)))
        (= (bit-count (field i start end)) (- end start))))

    ;; The integer with every bit of the field cleared.
    (define-on-field (bit-field-clear i start end) (with-field i 0 start end))

    ;; The integer with every bit of the field set.
    (define-on-field (bit-field-set i start end) (with-field i -1 start end))

    ;; The integer with the field replaced by the lowest bits of `new`.
    (define-on-field (bit-field-replace i new start end) (with-field i new start end))

    ;; The integer with the field replaced by the same field of `source`.
    (define-on-field (bit-field-replace-same i source start end)
      (with-field i (arithmetic-shift source (- start)) start end))

    ;; The integer with the field's bits turned round by `count` places towards the high end.
    (define-on-field (bit-field-rotate i count start end)
      (rearrange i start end
                 (lambda (old width)
                   (let ((staying (if (= width 0) 0 (- width (modulo count width)))))
                     (bitwise-ior (arithmetic-shift (field old 0 staying) (- width staying))
                                  (arithmetic-shift old (- staying)))))))

    ;; The integer with the field's bits in the opposite order.
    (define-on-field (bit-field-reverse i start end)
      (rearrange i start end
                 (lambda (old width)
                   (let ((length (integer-length old)))
                     (arithmetic-shift (assemble (fold-bits cons '() old length))
                                       (- width length))))))

    ;;; Sequences of booleans, least significant first

    ;; A procedure from an index to that bit. The bits of a natural number are quicker to find.
    (define (bit-reader i)
      (let ((natural (if (negative? i) (bitwise-not i) i)))
        (lambda (index) (not (eq? (bit-at index natural) (negative? i))))))

    (define (fold-bits combine seed i count)
      (do ((bit (bit-reader i))
           (index 0 (+ index 1))
           (seed seed (combine (bit index) seed)))
          ((= index count) seed)))

    ;; Works by halves, so that a bignum is not copied once for each of its bits.
    (define (assemble booleans)
      (let ((booleans (list->vector booleans)))
        (let join ((start 0) (end (vector-length booleans)))
          (case (- end start)
            ((0) 0)
            ((1) (if (vector-ref booleans start) 1 0))
            (else (let ((middle (quotient (+ start end) 2)))
                    (bitwise-ior (join start middle)
                                 (arithmetic-shift (join middle end) (- middle start)))))))))

    (define-syntax define-bits->sequence
      (syntax-rules ()
        ((_ name list->sequence)
         (define name
           (case-lambda
             ((i) (check-integers 'name i) (name i (integer-length i)))
             ((i count)
              (check-integers 'name i)
              (check-count 'name count)
              (list->sequence (reverse (fold-bits cons '() i count)))))))))

    ;; A list of the integer's bits as booleans, lowest first, and so many if a count is given.
    (define-bits->sequence bits->list values)

    ;; A vector of the integer's bits as booleans, lowest first, and so many if a count is given.
    (define-bits->sequence bits->vector list->vector)

    (define (booleans->bits who booleans)
      (check who list? "a list" booleans)
      (for-each (lambda (x) (check who boolean? "a boolean" x)) booleans)
      (assemble booleans))

    ;; The natural number whose bits a list of booleans gives, lowest first.
    (define (list->bits booleans) (booleans->bits 'list->bits booleans))

    ;; The natural number whose bits the arguments give, lowest first.
    (define (bits . booleans) (booleans->bits 'bits booleans))

    ;; The natural number whose bits a vector of booleans gives, lowest first.
    (define (vector->bits booleans)
      (check 'vector->bits vector? "a vector" booleans)
      (booleans->bits 'vector->bits (vector->list booleans)))

    ;; Calls (combine bit result) on each bit as a boolean, lowest first, starting from the seed.
    (define (bitwise-fold combine seed i)
      (check-procedure 'bitwise-fold combine)
      (check-integers 'bitwise-fold i)
      (fold-bits combine seed i (integer-length i)))

    ;; Calls `visit` on each bit as a boolean, lowest first.
    (define (bitwise-for-each visit i)
      (check-procedure 'bitwise-for-each visit)
      (check-integers 'bitwise-for-each i)
      (fold-bits (lambda (bit seed) (visit bit) seed) (if #f #f) i (integer-length i)))

    ;; The natural number with a bit made from each seed in turn, lowest first, until one is
    ;; `stop?`.
    (define (bitwise-unfold stop? seed->bit next seed)
      (check-procedure 'bitwise-unfold stop? seed->bit next)
      (let loop ((seed seed) (booleans '()))
        (if (stop? seed)
            (assemble (reverse booleans))
            (let ((bit (seed->bit seed)))
              (loop (next seed) (cons bit booleans))))))

    ;; An endless generator of the integer's bits as booleans, lowest first.
    (define-on-integers (make-bitwise-generator i)
      (let ((bit (bit-reader i)) (index -1))
        (lambda ()
          (set! index (+ index 1))
          (bit index))))))
