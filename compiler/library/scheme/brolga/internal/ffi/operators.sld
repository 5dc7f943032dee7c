;;; The forms that take the name of an ftype, and make, test and follow pointers to it.

(define-library (brolga internal ffi operators)
  (import (scheme base)
          (only (rnrs syntax-case)
                syntax-case syntax quasisyntax unsyntax syntax->datum syntax-violation)
          (only (brolga internal primitives)
                %+ %bitwise-and %bitwise-ior arithmetic-shift %foreign-ref %foreign-set!
                %foreign-function)
          (only (brolga internal numeric-vectors elements) u64)
          (only (brolga internal ffi pointers) pointer? points-to? as-address)
          (only (brolga internal ffi callables) locked-entry-point)
          (brolga internal ffi conversions)
          (brolga internal ffi layouts)
          (brolga internal ffi tags)
          (brolga internal ffi paths)
          (only (brolga internal ffi signatures) function-signature)
          (only (brolga internal ffi calls) code-for-procedure)
          (only (brolga internal ffi callbacks) code-for-callable))
  (export ftype-sizeof make-ftype-pointer ftype-pointer? ftype-&ref ftype-ref ftype-set!)
  (begin
    ;; (ftype-sizeof name): The number of bytes that an ftype takes.
    (define-syntax ftype-sizeof
      (lambda (form)
        (syntax-case form ()
          ((_ name)
           (or (ftype-size (named-ftype 'ftype-sizeof #'name))
               (syntax-violation 'ftype-sizeof "a function has no size:" form #'name))))))

    ;; (make-ftype-pointer name address): An ftype pointer to an object of that type. For a
    ;; function, the address may also be the name of a C function, or a procedure, which becomes a
    ;; locked callback.
    (define-syntax make-ftype-pointer
      (lambda (form)
        (syntax-case form ()
          ((_ name address)
           (let ((type (named-ftype 'make-ftype-pointer #'name)))
             (code-for-pointer type
                               (if (eq? (ftype-kind type) 'function)
                                   (code-for-function-address type #'address)
                                   #'(as-address 'make-ftype-pointer address))))))))

    (define (code-for-function-address type entry)
      (if (string? (syntax->datum entry))
          #`(%foreign-function #,entry 'make-ftype-pointer)
          #`(let ((entry #,entry))
              (cond ((procedure? entry)
                     (locked-entry-point
                      #,(code-for-callable (function-signature 'make-ftype-pointer type) #'entry)))
                    ((string? entry) (%foreign-function entry 'make-ftype-pointer))
                    (else (as-address 'make-ftype-pointer entry))))))

    ;; (ftype-pointer? [name] object): Tells whether the object is an ftype pointer and, given a
    ;; name, whether it points to that type or to a struct or array that starts with it.
    (define-syntax ftype-pointer?
      (lambda (form)
        (syntax-case form ()
          ((_ object) #'(pointer? object))
          ((_ name object)
           #`(points-to? #,(code-for-tag (named-ftype 'ftype-pointer? #'name)) object)))))

    (define (code-for-whole-address who place)
      #`(as-address #,(quoted who) (%+ #,(place-base place) #,(place-offset place))))

    ;; (ftype-&ref name (accessor ...) pointer [index]): An ftype pointer to a part of an object. An
    ;; accessor is a field's name, or an index for an array or a pointer, where `*` is zero.
    (define-syntax ftype-&ref
      (lambda (form)
        (define (finish place)
          (when (place-bits place)
            (syntax-violation 'ftype-&ref "a bit field has no address:" form))
          (code-for-pointer (place-type place) (code-for-whole-address 'ftype-&ref place)))
        (syntax-case form ()
          ((_ name path pointer) (code-at-place 'ftype-&ref #'name #'path #'pointer #f finish))
          ((_ name path pointer index)
           (code-at-place 'ftype-&ref #'name #'path #'pointer #'index finish)))))

    ;; (ftype-ref name (accessor ...) pointer [index]): Reads the part of an object that
    ;; `ftype-&ref` would point to. A pointer is given as an ftype pointer, and a function as a
    ;; procedure.
    (define-syntax ftype-ref
      (lambda (form)
        (define (finish place) (code-to-read place form))
        (syntax-case form ()
          ((_ name path pointer) (code-at-place 'ftype-ref #'name #'path #'pointer #f finish))
          ((_ name path pointer index)
           (code-at-place 'ftype-ref #'name #'path #'pointer #'index finish)))))

    (define (code-to-read place form)
      (let ((type (place-type place))
            (base (code-for-base 'ftype-ref place))
            (offset (code-for-offset 'ftype-ref place)))
        (case (ftype-kind type)
          ((scalar)
           (let ((whole (code-to-load (ftype-scalar type) (ftype-big-endian? type) 'ftype-ref
                                      base offset))
                 (bits (place-bits place)))
             (if bits
                 (code-to-wrap (bits-width bits) (bits-signed? bits)
                               #`(arithmetic-shift #,whole #,(- (field-offset bits))))
                 whole)))
          ((pointer) (code-for-pointer (ftype-target type) #`(%foreign-ref #,base #,offset #,u64)))
          ((function)
           (code-for-procedure (function-signature 'ftype-ref type)
                               (or (ftype-name type) 'function)
                               #`(%foreign-function #,(code-for-whole-address 'ftype-ref place)
                                                    'ftype-ref)))
          (else (syntax-violation 'ftype-ref
                                  "a struct, union, array or bits cannot be read whole: add an \
                                   accessor, or use ftype-&ref:"
                                  form)))))

    ;; (ftype-set! name (accessor ...) pointer [index] value): Writes the part of an object that
    ;; `ftype-&ref` would point to. The value for a pointer is an ftype pointer.
    (define-syntax ftype-set!
      (lambda (form)
        (define (assign name path pointer index value)
          (code-at-place 'ftype-set! name path pointer index
                         (lambda (place)
                           #`(let ((new #,value)) #,(code-to-write place #'new form)))))
        (syntax-case form ()
          ((_ name path pointer value) (assign #'name #'path #'pointer #f #'value))
          ((_ name path pointer index value) (assign #'name #'path #'pointer #'index #'value)))))

    (define (code-to-write place value form)
      (let ((type (place-type place))
            (base (code-for-base 'ftype-set! place))
            (offset (code-for-offset 'ftype-set! place)))
        (define (store value)
          (code-to-store (ftype-scalar type) (ftype-big-endian? type) 'ftype-set!
                         base offset value))
        (cond ((place-bits place)
               => (lambda (bits)
                    (let ((whole (code-to-load (ftype-scalar type) (ftype-big-endian? type)
                                               'ftype-set! base offset)))
                      #`(let ((merged #,(code-to-merge bits (ftype-size type) whole value)))
                          #,(store #'merged)))))
              ((eq? (ftype-kind type) 'scalar) (store value))
              ((eq? (ftype-kind type) 'pointer)
               #`(%foreign-set! #,base #,offset
                                #,(code-for-address (ftype-target type) 'ftype-set! "" value)
                                #,u64))
              (else (syntax-violation 'ftype-set! "only a scalar or a pointer can be assigned:"
                                      form)))))

    ;; Gives the integer `whole`, which has so many bytes, with a new value in one bit field.
    (define (code-to-merge bits size whole value)
      (let* ((width (bits-width bits))
             (start (field-offset bits))
             (others (- (expt 256 size) 1 (* (- (expt 2 width) 1) (expt 2 start))))
             (role (string-append " for the bit field " (symbol->string (field-name bits))))
             (checked (code-for-integer width 'ftype-set! role value)))
        #`(%bitwise-ior (arithmetic-shift #,(code-to-wrap width #f checked) #,start)
                        (%bitwise-and #,whole #,others))))))
