;;; What the code of the foreign forms uses, when it runs, to check and convert values. `who` is the
;;; symbol that an error blames, and `role` completes its message, as in " for argument 2".

(define-library (brolga internal ffi values)
  (import (brolga internal primitives)
          (brolga internal arguments)
          (only (brolga internal numbers standard) number->string)
          (only (brolga internal bytevectors text)
                string->utf16 string->utf32 utf16->string utf32->string))
  (export refuse-integer check-large-integer checked-address as-unsigned as-signed code->char
          encode-string decode-string)
  (begin
    (define (refuse-integer who low high role value)
      (%wrong-type who
                   (%string-append "an exact integer from " (number->string low) " to "
                                   (number->string high) role)
                   value))

    ;; For a 64-bit integer that is no fixnum.
    (define (check-large-integer who role value)
      (let ((low #x-8000000000000000) (high #xffffffffffffffff))
        (unless (and (exact-integer? value) (%<= low value) (%<= value high))
          (refuse-integer who low high role value))))

    ;; Nothing lies in the first page, so this catches a null pointer even with an offset added.
    (define-syntax checked-address
      (syntax-rules ()
        ((_ who expression)
         (let ((address expression))
           (if (if (%fixnum? address) (%>= address 4096) #f)
               address
               (%wrong-type who
                            (if (eq? address 0) "an address that is not null" "a valid address")
                            address))))))

    ;; The low bits of an integer, as a number. `limit` is two to the power of their count.
    (define-syntax as-unsigned
      (syntax-rules ()
        ((_ value limit) (%bitwise-and value (%- limit 1)))))

    (define-syntax as-signed
      (syntax-rules ()
        ((_ value limit)
         (%- (as-unsigned (%+ value (quotient limit 2)) limit) (quotient limit 2)))))

    ;; A `wchar_t` that is no character, such as WEOF, becomes the replacement character.
    (define (code->char code)
      (if (or (%< code #xd800) (and (%< #xdfff code) (%< code #x110000)))
          (integer->char code)
          #\xfffd))

    ;; For the wide encodings. `unit` is 2 or 4, and `order` is `big` or `little`.
    (define (encode-string string unit order)
      (let ((ended (%string-append string "\x0;")))
        (if (eq? unit 2) (string->utf16 ended order) (string->utf32 ended order))))

    (define (decode-string address unit order)
      (let ((bytes (%foreign-bytes address unit)))
        (if (eq? unit 2) (utf16->string bytes order #t) (utf32->string bytes order #t))))))
