;;; R6RS's procedures that read and write the numbers packed into a bytevector.

(define-library (brolga internal bytevectors numbers)
  (import (brolga internal primitives)
          (brolga internal arguments)
          (only (brolga internal numeric-vectors elements) s8 u16 s16 u32 s32 u64 s64 f32 f64))
  (export endianness native-endianness bytevector-s8-ref bytevector-s8-set!
          bytevector-u16-ref bytevector-u16-set! bytevector-u16-native-ref
          bytevector-u16-native-set! bytevector-s16-ref bytevector-s16-set!
          bytevector-s16-native-ref bytevector-s16-native-set! bytevector-u32-ref
          bytevector-u32-set! bytevector-u32-native-ref bytevector-u32-native-set!
          bytevector-s32-ref bytevector-s32-set! bytevector-s32-native-ref
          bytevector-s32-native-set! bytevector-u64-ref bytevector-u64-set!
          bytevector-u64-native-ref bytevector-u64-native-set! bytevector-s64-ref
          bytevector-s64-set! bytevector-s64-native-ref bytevector-s64-native-set!
          bytevector-ieee-single-ref bytevector-ieee-single-set! bytevector-ieee-single-native-ref
          bytevector-ieee-single-native-set! bytevector-ieee-double-ref bytevector-ieee-double-set!
          bytevector-ieee-double-native-ref bytevector-ieee-double-native-set!
          bytevector-uint-ref bytevector-sint-ref bytevector-uint-set! bytevector-sint-set!
          bytevector->uint-list bytevector->sint-list uint-list->bytevector sint-list->bytevector
          ;; For the other standard libraries.
          big-endian?)
  (begin
    ;; In the order of `Placement::in_bytevector`, in the runtime's `element.rs`.
    (define aligned 0) (define little-endian 1) (define big-endian 2)

    ;; (endianness name): Gives the symbol `big` or `little`, which says whether the most
    ;; significant byte comes first.
    (define-syntax endianness
      (syntax-rules (big little)
        ((_ big) 'big)
        ((_ little) 'little)
        ;; Only the name matters, even where it is bound.
        ((_ name) (if (big-endian? 'endianness 'name) 'big 'little))))

    ;; The order of bytes that this machine uses.
    (define (native-endianness) 'little)

    (define (big-endian? who order)
      (cond ((eq? order 'little) #f)
            ((eq? order 'big) #t)
            (else (%wrong-type who "the symbol big or little" order))))

    ;; The byte at the index, as an integer from -128 to 127.
    (define (bytevector-s8-ref bytevector index) (%packed-ref bytevector index s8 little-endian))

    ;; Stores an integer from -128 to 127 in the byte at the index.
    (define (bytevector-s8-set! bytevector index integer)
      (%packed-set! bytevector index integer s8 little-endian))

    (define-syntax define-accessors
      (syntax-rules ()
        ((_ element ref set! native-ref native-set!)
         (begin
           ;; The `element` whose bytes start at the index, in the order `big` or `little`.
           (define (ref bytevector index order)
             (if (big-endian? 'ref order)
                 (%packed-ref bytevector index element big-endian)
                 (%packed-ref bytevector index element little-endian)))

           ;; Stores a number as `element` from the index on, in the order `big` or `little`.
           (define (set! bytevector index number order)
             (if (big-endian? 'set! order)
                 (%packed-set! bytevector index number element big-endian)
                 (%packed-set! bytevector index number element little-endian)))

           ;; The `element` whose bytes start at the index, which is a multiple of its size, in
           ;; the machine's order.
           (define (native-ref bytevector index) (%packed-ref bytevector index element aligned))

           ;; Stores a number as `element` from the index on, which is a multiple of its size, in
           ;; the machine's order.
           (define (native-set! bytevector index number)
             (%packed-set! bytevector index number element aligned))))))

    (define-accessors u16 bytevector-u16-ref bytevector-u16-set! bytevector-u16-native-ref
      bytevector-u16-native-set!)
    (define-accessors s16 bytevector-s16-ref bytevector-s16-set! bytevector-s16-native-ref
      bytevector-s16-native-set!)
    (define-accessors u32 bytevector-u32-ref bytevector-u32-set! bytevector-u32-native-ref
      bytevector-u32-native-set!)
    (define-accessors s32 bytevector-s32-ref bytevector-s32-set! bytevector-s32-native-ref
      bytevector-s32-native-set!)
    (define-accessors u64 bytevector-u64-ref bytevector-u64-set! bytevector-u64-native-ref
      bytevector-u64-native-set!)
    (define-accessors s64 bytevector-s64-ref bytevector-s64-set! bytevector-s64-native-ref
      bytevector-s64-native-set!)
    (define-accessors f32 bytevector-ieee-single-ref bytevector-ieee-single-set!
      bytevector-ieee-single-native-ref bytevector-ieee-single-native-set!)
    (define-accessors f64 bytevector-ieee-double-ref bytevector-ieee-double-set!
      bytevector-ieee-double-native-ref bytevector-ieee-double-native-set!)

    ;;; Integers of any size

    (define (check-size who size)
      (unless (and (%fixnum? size) (positive? size))
        (%wrong-type who "a small positive exact integer" size)))

    (define (check-room who bytevector index size)
      (check who bytevector? "a bytevector" bytevector)
      (check-size who size)
      (when (%< (bytevector-length bytevector) size)
        (%wrong-type who "a size that is at most the bytevector's length" size))
      (check-index who index 0 (%+ (%- (bytevector-length bytevector) size) 1)))

    ;; This and `pack!` work by halves, so that a bignum is not copied once for each of its bytes.
    (define (unpack bytevector index size big?)
      (if (eq? size 1)
          (bytevector-u8-ref bytevector index)
          (let* ((low-size (quotient size 2))
                 (high-size (%- size low-size))
                 (low (unpack bytevector (if big? (%+ index high-size) index) low-size big?))
                 (high (unpack bytevector (if big? index (%+ index low-size)) high-size big?)))
            (%bitwise-ior low (arithmetic-shift high (%* 8 low-size))))))

    (define (pack! bytevector index integer size big?)
      (if (eq? size 1)
          (bytevector-u8-set! bytevector index (%bitwise-and integer 255))
          (let* ((low-size (quotient size 2))
                 (high-size (%- size low-size))
                 (high (arithmetic-shift integer (%* -8 low-size)))
                 (low (%- integer (arithmetic-shift high (%* 8 low-size)))))
            (pack! bytevector (if big? (%+ index high-size) index) low low-size big?)
            (pack! bytevector (if big? index (%+ index low-size)) high high-size big?))))

    (define (read-integer who signed? bytevector index order size)
      (check-room who bytevector index size)
      (let ((natural (unpack bytevector index size (big-endian? who order)))
            (bits (%* 8 size)))
        (if (and signed? (eq? (integer-length natural) bits))
            (%- natural (arithmetic-shift 1 bits))
            natural)))

    (define (write-integer! who signed? bytevector index integer order size)
      (check-room who bytevector index size)
      (unless (and (exact-integer? integer)
                   (if signed?
                       (%< (integer-length integer) (%* 8 size))
                       (and (not (negative? integer)) (%<= (integer-length integer) (%* 8 size)))))
        (%wrong-type who
                     (%string-append (if signed? "a signed" "an unsigned") " integer of "
                                     (%number->string (%* 8 size) 10) " bits")
                     integer))
      (pack! bytevector index integer size (big-endian? who order)))

    (define (read-integers who signed? bytevector order size)
      (check who bytevector? "a bytevector" bytevector)
      (big-endian? who order)
      (check-size who size)
      (unless (zero? (remainder (bytevector-length bytevector) size))
        (%wrong-type who "a size that divides the bytevector's length" size))
      (do ((index (%- (bytevector-length bytevector) size) (%- index size))
           (integers '() (cons (read-integer who signed? bytevector index order size) integers)))
          ((negative? index) integers)))

    (define (write-integers who signed? integers order size)
      (check who list? "a list" integers)
      (big-endian? who order)
      (check-size who size)
      (let ((total (%* size (length integers))))
        (check-count who total)
        (do ((bytevector (%make-bytevector total 0))
             (integers integers (cdr integers))
             (index 0 (%+ index size)))
            ((null? integers) bytevector)
          (write-integer! who signed? bytevector index (car integers) order size))))

    ;; The unsigned integer of `size` bytes that starts at the index.
    (define (bytevector-uint-ref bytevector index order size)
      (read-integer 'bytevector-uint-ref #f bytevector index order size))

    ;; The two's complement integer of `size` bytes that starts at the index.
    (define (bytevector-sint-ref bytevector index order size)
      (read-integer 'bytevector-sint-ref #t bytevector index order size))

    ;; Stores an unsigned integer in `size` bytes from the index on.
    (define (bytevector-uint-set! bytevector index integer order size)
      (write-integer! 'bytevector-uint-set! #f bytevector index integer order size))

    ;; Stores an integer in two's complement in `size` bytes from the index on.
    (define (bytevector-sint-set! bytevector index integer order size)
      (write-integer! 'bytevector-sint-set! #t bytevector index integer order size))

    ;; A list of the unsigned integers, of `size` bytes each, that fill the bytevector.
    (define (bytevector->uint-list bytevector order size)
      (read-integers 'bytevector->uint-list #f bytevector order size))

    ;; A list of the two's complement integers, of `size` bytes each, that fill the bytevector.
    (define (bytevector->sint-list bytevector order size)
      (read-integers 'bytevector->sint-list #t bytevector order size))

    ;; A new bytevector of the unsigned integers in the list, with `size` bytes for each.
    (define (uint-list->bytevector integers order size)
      (write-integers 'uint-list->bytevector #f integers order size))

    ;; A new bytevector of the integers in the list, in two's complement of `size` bytes each.
    (define (sint-list->bytevector integers order size)
      (write-integers 'sint-list->bytevector #t integers order size))))
