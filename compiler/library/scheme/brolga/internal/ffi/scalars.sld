;;; The types that Chez Scheme names with a symbol, such as `int` and `string`.

(define-library (brolga internal ffi scalars)
  (import (scheme base)
          (only (brolga internal numeric-vectors elements) u8 s8 u16 s16 u32 s32 u64 s64 f32 f64))
  (export find-scalar find-storable-scalar scalar? scalar-name scalar-class scalar-size
          scalar-signed? scalar-encoding scalar-alignment scalar-element fills-element?
          float-scalar? lowest-integer highest-integer)
  (begin
    (define-record-type scalar
      (make-scalar name class size signed? encoding)
      scalar?
      (name scalar-name)
      ;; integer, fixnum, boolean, char or float. Calls also have object, buffer, string and void.
      (class scalar-class)
      (size scalar-size)                ; in bytes
      (signed? scalar-signed?)
      ;; For what a buffer or a string points to: the bytes in each unit, and their order.
      (encoding scalar-encoding))

    ;; The scalar of that name, or #f. The sizes are those of 64-bit Linux.
    (define (find-scalar name)
      (define (signed size) (make-scalar name 'integer size #t #f))
      (define (unsigned size) (make-scalar name 'integer size #f #f))
      (define (other class size) (make-scalar name class size #f #f))
      (define (pointer class unit order) (make-scalar name class 8 #f (cons unit order)))
      (case name
        ((integer-8) (signed 1))
        ((integer-16 short) (signed 2))
        ((integer-24) (signed 3))
        ((integer-32 int) (signed 4))
        ((integer-40) (signed 5))
        ((integer-48) (signed 6))
        ((integer-56) (signed 7))
        ((integer-64 long long-long iptr ssize_t ptrdiff_t) (signed 8))
        ((unsigned-8) (unsigned 1))
        ((unsigned-16 unsigned-short) (unsigned 2))
        ((unsigned-24) (unsigned 3))
        ((unsigned-32 unsigned unsigned-int) (unsigned 4))
        ((unsigned-40) (unsigned 5))
        ((unsigned-48) (unsigned 6))
        ((unsigned-56) (unsigned 7))
        ((unsigned-64 unsigned-long unsigned-long-long uptr size_t void*) (unsigned 8))
        ((fixnum) (make-scalar name 'fixnum 8 #t #f))
        ((boolean) (other 'boolean 4))
        ((stdbool) (other 'boolean 1))
        ((char) (other 'char 1))
        ((wchar wchar_t) (other 'char 4))
        ((float single-float) (other 'float 4))
        ((double double-float) (other 'float 8))
        ((scheme-object ptr) (other 'object 8))
        ((void) (other 'void 4))
        ((u8*) (pointer 'buffer 1 'little))
        ((u16*) (pointer 'buffer 2 'little))
        ((u32*) (pointer 'buffer 4 'little))
        ((string utf-8) (pointer 'string 1 'little))
        ((utf-16le) (pointer 'string 2 'little))
        ((utf-16be) (pointer 'string 2 'big))
        ((utf-32le wstring) (pointer 'string 4 'little))
        ((utf-32be) (pointer 'string 4 'big))
        (else #f)))

    ;; The same, but only one that C's memory can hold.
    (define (find-storable-scalar name)
      (let ((scalar (find-scalar name)))
        (and scalar (memq (scalar-class scalar) '(integer fixnum boolean char float)) scalar)))

    (define (float-scalar? scalar) (eq? (scalar-class scalar) 'float))

    (define (scalar-alignment scalar)
      (case (scalar-size scalar)
        ((3 5 7) 1)
        ((6) 2)
        (else (scalar-size scalar))))

    ;; The code of the smallest element that holds the scalar.
    (define (scalar-element scalar)
      (let ((size (scalar-size scalar)) (signed? (scalar-signed? scalar)))
        (cond ((float-scalar? scalar) (if (= size 4) f32 f64))
              ((= size 1) (if signed? s8 u8))
              ((= size 2) (if signed? s16 u16))
              ((<= size 4) (if signed? s32 u32))
              (else (if signed? s64 u64)))))

    (define (fills-element? scalar) (and (memv (scalar-size scalar) '(1 2 4 8)) #t))

    ;; As in C, an integer of so many bits may be given as either signed or unsigned.
    (define (lowest-integer bits) (- (expt 2 (- bits 1))))
    (define (highest-integer bits) (- (expt 2 bits) 1))))
