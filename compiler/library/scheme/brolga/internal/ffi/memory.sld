;;; C's memory, by procedures that learn the type when they run.

(define-library (brolga internal ffi memory)
  (import (brolga internal primitives)
          (brolga internal arguments)
          (only (brolga internal numeric-vectors elements) u8)
          (brolga internal ffi scalars)
          (brolga internal ffi values))
  (export foreign-alloc foreign-free foreign-sizeof foreign-errno
          (rename foreign-ref load-by-name) (rename foreign-set! store-by-name!)
          load-scalar load-bytewise store-bytewise! checked-offset)
  (begin
    ;; Gives the address of so many new bytes from `malloc`, which the collector leaves alone.
    (define (foreign-alloc size)
      (unless (and (%fixnum? size) (%> size 0))
        (%wrong-type 'foreign-alloc "a small positive exact integer" size))
      (%foreign-alloc size))

    ;; Gives back memory that came from `foreign-alloc`, or from C's `malloc`. Zero is ignored.
    (define (foreign-free address)
      (unless (eq? address 0)
        (%foreign-free (checked-address 'foreign-free address))))

    ;; The number of bytes that a type takes, given its name as a symbol.
    (define (foreign-sizeof type)
      (scalar-size (if (or (eq? type 'ptr) (eq? type 'scheme-object))
                       (find-scalar type)
                       (storable 'foreign-sizeof type))))

    ;; Gives the value that C's `errno` had when the latest foreign call returned, or sets it.
    (define foreign-errno
      (case-lambda
        (() (%foreign-errno))
        ((number)
         (unless (and (%fixnum? number) (%<= #x-80000000 number) (%<= number #x7fffffff))
           (refuse-integer 'foreign-errno #x-80000000 #x7fffffff "" number))
         (%set-foreign-errno! number))))

    (define (storable who type)
      (or (find-storable-scalar type)
          (%wrong-type who "the name of a type that memory can hold, such as int or double" type)))

    (define-syntax checked-offset
      (syntax-rules ()
        ((_ who expression)
         (let ((offset expression))
           (if (%fixnum? offset) offset (%wrong-type who "a small exact integer" offset))))))

    (define (foreign-ref type address offset)
      (load-scalar (storable 'foreign-ref type)
                   #f
                   (checked-address 'foreign-ref address)
                   (checked-offset 'foreign-ref offset)))

    (define (load-scalar scalar big-endian? address offset)
      (let* ((size (scalar-size scalar))
             (raw (load-bytewise address offset size (scalar-element scalar) big-endian?)))
        (case (scalar-class scalar)
          ((integer) (if (scalar-signed? scalar) (as-signed raw (%expt 256 size)) raw))
          ((fixnum) (as-signed raw (%expt 2 61)))
          ((boolean) (not (eq? raw 0)))
          ((char) (code->char raw))
          (else raw))))

    (define (foreign-set! type address offset value)
      (let ((scalar (storable 'foreign-set! type)))
        (store-bytewise! (checked-address 'foreign-set! address)
                         (checked-offset 'foreign-set! offset)
                         (operand-for scalar value)
                         (scalar-size scalar)
                         (scalar-element scalar)
                         #f)))

    (define (operand-for scalar value)
      (define (role) (%string-append " for the type " (symbol->string (scalar-name scalar))))
      (define (refuse expected) (%wrong-type 'foreign-set! (%string-append expected (role)) value))
      (let ((bits (%* 8 (scalar-size scalar))))
        (case (scalar-class scalar)
          ((integer)
           (let ((low (lowest-integer bits)) (high (highest-integer bits)))
             (if (and (exact-integer? value) (%<= low value) (%<= value high))
                 value
                 (refuse-integer 'foreign-set! low high (role) value))))
          ((fixnum) (if (%fixnum? value) value (refuse "a small exact integer")))
          ((float) (if (%flonum? value) value (refuse "an inexact real number")))
          ((boolean) (if value 1 0))
          ((char)
           (cond ((and (char? value) (or (%> bits 8) (%< (char->integer value) 256)))
                  (char->integer value))
                 ((%> bits 8) (refuse "a character"))
                 (else (refuse "a character from U+0000 to U+00FF")))))))

    ;; The place in memory of the byte that is at `index` in the machine's own order.
    (define (byte-offset offset index size big-endian?)
      (%+ offset (if big-endian? (%- (%- size index) 1) index)))

    ;; Loads a number of any size and order. If it is smaller than its element, it is not negative.
    (define (load-bytewise address offset size element big-endian?)
      (let ((bytes (%make-bytevector 8 0)))
        (do ((index 0 (%+ index 1)))
            ((%= index size) (%foreign-ref bytes 0 element))
          (let ((byte (%foreign-ref address (byte-offset offset index size big-endian?) u8)))
            (bytevector-u8-set! bytes index byte)))))

    (define (store-bytewise! address offset operand size element big-endian?)
      (let ((bytes (%make-bytevector 8 0)))
        (%foreign-set! bytes 0 operand element)
        (do ((index 0 (%+ index 1)))
            ((%= index size))
          (%foreign-set! address (byte-offset offset index size big-endian?)
                         (bytevector-u8-ref bytes index) u8))))))
