;;; Writes the code that turns a Scheme value into an operand of the foreign primitives, and their
;;; results into Scheme values. `who` and `role` are as in (brolga internal ffi values).

(define-library (brolga internal ffi conversions)
  (import (scheme base)
          (only (rnrs syntax-case) syntax quasisyntax unsyntax datum->syntax)
          (only (brolga internal primitives)
                %fixnum? %flonum? %<= %< %wrong-type %string->c %object->bits %bits->object
                %foreign-string %foreign-bytes %foreign-ref %foreign-set!)
          (only (brolga internal arguments) rarely)
          (brolga internal ffi scalars)
          (brolga internal ffi values)
          (only (brolga internal ffi memory) load-bytewise store-bytewise!))
  (export quoted code-for-argument code-for-result code-for-integer code-to-wrap
          points-into-heap? reads-memory? code-to-load code-to-store)
  (begin
    (define (quoted datum) #`'#,(datum->syntax #'here datum))

    ;; Checks that the variable holds an integer of so many bits, and gives it.
    (define (code-for-integer bits who role value)
      (let ((low (lowest-integer bits)) (high (highest-integer bits)))
        (cond ((= bits 64)
               #`(begin (unless (%fixnum? #,value)
                          (rarely (check-large-integer #,(quoted who) #,role #,value)))
                        #,value))
              (else
               #`(if (and (#,(if (< bits 60) #'%fixnum? #'exact-integer?) #,value)
                          (%<= #,low #,value)
                          (%<= #,value #,high))
                     #,value
                     (rarely (refuse-integer #,(quoted who) #,low #,high #,role #,value)))))))

    ;; Gives the number that the low bits of an integer stand for.
    (define (code-to-wrap bits signed? value)
      #`(#,(if signed? #'as-signed #'as-unsigned) #,value #,(expt 2 bits)))

    ;; Checks the variable against the scalar, and gives a word or a flonum.
    (define (code-for-operand scalar who role value)
      (define (refuse expected)
        #`(%wrong-type #,(quoted who) #,(string-append expected role) #,value))
      (define (if-fits test expected converted) #`(if #,test #,converted #,(refuse expected)))
      (define (or-null code) #`(if #,value #,code 0))
      (case (scalar-class scalar)
        ((integer) (code-for-integer (* 8 (scalar-size scalar)) who role value))
        ((fixnum) (if-fits #`(%fixnum? #,value) "a small exact integer" value))
        ((float) (if-fits #`(%flonum? #,value) "an inexact real number" value))
        ((boolean) #`(if #,value 1 0))
        ((char)
         (if (= (scalar-size scalar) 1)
             (if-fits #`(and (char? #,value) (%< (char->integer #,value) 256))
                      "a character from U+0000 to U+00FF"
                      #`(char->integer #,value))
             (if-fits #`(char? #,value) "a character" #`(char->integer #,value))))
        ((object) #`(%object->bits #,value))
        ((buffer) (or-null (if-fits #`(bytevector? #,value) "a bytevector or #f" value)))
        ((string)
         (or-null (if-fits #`(string? #,value) "a string or #f" (code-to-encode scalar value))))
        ((void) 0)))

    ;; The same for a register, in which C expects a narrow integer to be extended by its type.
    (define (code-for-argument scalar who role value)
      (let ((operand (code-for-operand scalar who role value)) (size (scalar-size scalar)))
        (if (and (eq? (scalar-class scalar) 'integer) (not (memv size '(4 8))))
            (code-to-wrap (* 8 size) (scalar-signed? scalar) operand)
            operand)))

    (define (code-to-encode scalar value)
      (let ((unit (car (scalar-encoding scalar))) (order (cdr (scalar-encoding scalar))))
        (if (= unit 1)
            #`(%string->c #,value)
            #`(encode-string #,value #,unit #,(quoted order)))))

    ;; Converts a number of the scalar's element.
    (define (code-for-result scalar who raw)
      (define (unless-null convert)
        #`(let ((address #,raw))
            (if (eq? address 0) #f #,(convert #`(checked-address #,(quoted who) address)))))
      (let ((encoding (scalar-encoding scalar)))
        (case (scalar-class scalar)
          ((integer)
           (if (fills-element? scalar)
               raw
               (code-to-wrap (* 8 (scalar-size scalar)) (scalar-signed? scalar) raw)))
          ((fixnum)
           #`(let ((number #,raw))
               (if (%fixnum? number) number (rarely #,(code-to-wrap 61 #t #'number)))))
          ((float) raw)
          ((boolean) #`(not (eq? #,raw 0)))
          ((char) (if (= (scalar-size scalar) 1) #`(integer->char #,raw) #`(code->char #,raw)))
          ((object) #`(%bits->object #,raw))
          ((buffer) (unless-null (lambda (address) #`(%foreign-bytes #,address #,(car encoding)))))
          ((string)
           (unless-null (lambda (address)
                          (if (= (car encoding) 1)
                              #`(%foreign-string #,address)
                              #`(decode-string #,address #,(car encoding)
                                               #,(quoted (cdr encoding)))))))
          ((void) #`(begin #,raw (if #f #f))))))

    ;; Whether C is given the address of an object, which must therefore be kept alive.
    (define (points-into-heap? scalar)
      (and (memq (scalar-class scalar) '(buffer string object)) #t))

    ;; Whether a result is copied from memory, which may be that of an argument.
    (define (reads-memory? scalar) (and (scalar-encoding scalar) #t))

    (define (bytewise? scalar big-endian?)
      (or (and big-endian? (> (scalar-size scalar) 1)) (not (fills-element? scalar))))

    ;; In the next two, `address` is code for an address that has been checked.
    (define (code-to-load scalar big-endian? who address offset)
      (code-for-result
       scalar who
       (if (bytewise? scalar big-endian?)
           #`(load-bytewise #,address #,offset #,(scalar-size scalar) #,(scalar-element scalar)
                            #,big-endian?)
           #`(%foreign-ref #,address #,offset #,(scalar-element scalar)))))

    (define (code-to-store scalar big-endian? who address offset value)
      (let* ((role (string-append " for the type " (symbol->string (scalar-name scalar))))
             (operand (code-for-operand scalar who role value)))
        (if (bytewise? scalar big-endian?)
            #`(store-bytewise! #,address #,offset #,operand #,(scalar-size scalar)
                               #,(scalar-element scalar) #,big-endian?)
            #`(%foreign-set! #,address #,offset #,operand #,(scalar-element scalar)))))))
