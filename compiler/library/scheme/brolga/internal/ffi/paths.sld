;;; Follows the accessors of `ftype-ref` and its relatives to a place in memory.

(define-library (brolga internal ffi paths)
  (import (scheme base)
          (only (rnrs syntax-case)
                syntax-case syntax quasisyntax unsyntax identifier? syntax->datum syntax-violation
                generate-temporaries)
          (only (brolga internal primitives) %fixnum? %<= %< %+ %* %out-of-range %foreign-ref)
          (only (brolga internal numeric-vectors elements) u64)
          (only (brolga internal ffi values) checked-address)
          (only (brolga internal ffi memory) checked-offset)
          (only (brolga internal ffi conversions) quoted)
          (only (brolga internal ffi tags) code-for-address)
          (brolga internal ffi layouts))
  (export code-at-place place-type place-bits place-base place-offset
          code-for-base code-for-offset)
  (begin
    ;; An object at `offset` bytes past `base`, which is a variable. The offset is a number, or code
    ;; with no side effects. For a bit field, the type is that of the integer which holds it.
    (define-record-type place
      (make-place type bits base offset)
      place?
      (type place-type)
      (bits place-bits)                 ; the bit field, or #f
      (base place-base)
      (offset place-offset))

    ;; The two operands of a load or store there.
    (define (code-for-base who place) #`(checked-address #,(quoted who) #,(place-base place)))

    (define (code-for-offset who place)
      (let ((offset (place-offset place)))
        (if (number? offset) offset #`(checked-offset #,(quoted who) #,offset))))

    (define (moved place type distance)
      (let ((offset (place-offset place)))
        (make-place type #f (place-base place)
                    (if (and (number? offset) (number? distance))
                        (+ offset distance)
                        #`(%+ #,offset #,distance)))))

    (define (with-variable value make-body)
      (let ((variable (car (generate-temporaries '(value)))))
        #`(let ((#,variable #,value)) #,(make-body variable))))

    ;; Gives code that finds the place, around the code that `finish` writes for it. `index`, unless
    ;; it is #f, picks an element of the array that the pointer is then taken to start.
    (define (code-at-place who name accessors pointer index finish)
      (define (refuse message form) (syntax-violation who message form))

      (define (follow place accessors)
        (syntax-case accessors ()
          (() (finish place))
          ((accessor . others) (step place #'accessor (lambda (place) (follow place #'others))))
          (_ (refuse "expected a list of accessors, but got" accessors))))

      (define (step place accessor next)
        (let ((type (place-type place)))
          (case (ftype-kind type)
            ((struct union)
             (let ((field (find-field type accessor)))
               (next (moved place (field-type field) (field-offset field)))))
            ((bits)
             (next (make-place (ftype-holder type) (find-field type accessor)
                               (place-base place) (place-offset place))))
            ((array)
             (step-by-index (moved place (ftype-element type) 0) accessor (ftype-length type) next))
            ((pointer)
             (with-variable #`(%foreign-ref #,(code-for-base who place)
                                            #,(code-for-offset who place)
                                            #,u64)
               (lambda (base)
                 (step-by-index (make-place (ftype-target type) #f base 0) accessor 0 next))))
            (else (refuse "a scalar or a function has no part such as" accessor)))))

      (define (find-field type accessor)
        (let ((name (syntax->datum accessor)))
          (let loop ((fields (ftype-fields type)))
            (cond ((or (null? fields) (eq? name '_)) (refuse (fields-message type) accessor))
                  ((eq? (field-name (car fields)) name) (car fields))
                  (else (loop (cdr fields)))))))

      ;; A length of zero stands for one that is not known.
      (define (step-by-index first index length next)
        (let ((type (place-type first)) (constant (syntax->datum index)))
          (cond ((memv constant '(* 0)) (next first))
                ((not (ftype-size type))
                 (refuse "a function has no size, so it cannot have the index" index))
                ((and (exact-integer? constant) (< 0 constant length))
                 (next (moved first type (* constant (ftype-size type)))))
                (else
                 (with-variable (code-for-index index length)
                   (lambda (index)
                     (next (moved first type #`(%* #,index #,(ftype-size type))))))))))

      (define (code-for-index index length)
        (if (zero? length)
            #`(checked-offset #,(quoted who) #,index)
            #`(let ((value #,index))
                (if (and (%fixnum? value) (%<= 0 value) (%< value #,length))
                    value
                    (%out-of-range #,(quoted who) value 0 #,length)))))

      (let ((type (named-ftype who name)))
        (with-variable (code-for-address type who "" pointer)
          (lambda (base)
            (step-by-index (make-place type #f base 0) (or index 0) 0
                           (lambda (place) (follow place accessors)))))))

    (define (fields-message type)
      (let loop ((names (map field-name (ftype-fields type))) (listed ""))
        (cond ((null? names) (string-append "expected a field (" listed "), but got"))
              ((eq? (car names) '_) (loop (cdr names) listed))
              (else (loop (cdr names)
                          (string-append listed
                                         (if (string=? listed "") "" ", ")
                                         (symbol->string (car names))))))))))
