;;; Ftypes as transformers know them: parsed, with their sizes and the offsets of their fields.

(define-library (brolga internal ffi layouts)
  (import (scheme base)
          (scheme lazy)
          (only (rnrs syntax-case) syntax-case syntax identifier? syntax->datum syntax-violation)
          (only (brolga internal syntax transformers) look-up)
          (brolga internal ffi scalars))
  (export make-definition find-ftype named-ftype round-up
          ftype-kind ftype-size ftype-alignment ftype-source ftype-name ftype-variable
          ftype-scalar ftype-big-endian? ftype-fields ftype-element ftype-length ftype-target
          ftype-holder ftype-signature
          field-name field-offset field-type bits-signed? bits-width)
  (begin
    (define-record-type ftype
      (make-ftype kind size alignment source content extra)
      ftype?
      (kind ftype-kind)                 ; scalar, struct, union, array, pointer, bits or function
      (size ftype-size)                 ; #f for a function
      (alignment ftype-alignment)
      (source ftype-source set-ftype-source!)
      ;; What these hold depends on the kind. The accessors below say.
      (content ftype-content)
      (extra ftype-extra)
      ;; If `define-ftype` made this type, its name and the variable that holds its descriptor.
      (naming ftype-naming set-ftype-naming!))

    (define (new-ftype kind size alignment source content extra)
      (let ((type (make-ftype kind size alignment (syntax->datum source) content extra)))
        (set-ftype-naming! type #f)
        type))

    (define (ftype-name type) (and (ftype-naming type) (car (ftype-naming type))))
    (define (ftype-variable type) (and (ftype-naming type) (cdr (ftype-naming type))))

    (define (ftype-scalar scalar-type) (ftype-content scalar-type))
    (define (ftype-big-endian? scalar-type) (ftype-extra scalar-type))
    (define (ftype-fields struct-union-or-bits) (ftype-content struct-union-or-bits))
    (define (ftype-element array) (ftype-content array))
    (define (ftype-length array) (ftype-extra array))
    ;; A pointer's target is parsed only when it is needed, since it may lead back to the pointer.
    (define (ftype-target pointer) (force (ftype-content pointer)))
    ;; The unsigned integer type that holds the fields.
    (define (ftype-holder bits) (ftype-extra bits))
    ;; The syntax of the conventions, the parameters and the result.
    (define (ftype-signature function) (ftype-content function))

    ;; In a `bits` type the offset counts bits from the least significant, and the type is a pair
    ;; of whether the field is signed and its width.
    (define-record-type field
      (make-field name offset type)
      field?
      (name field-name)
      (offset field-offset)
      (type field-type))

    (define (bits-signed? field) (car (field-type field)))
    (define (bits-width field) (cdr (field-type field)))

    ;; What `define-ftype` binds a keyword to.
    (define-record-type definition
      (new-definition name variable form state)
      definition?
      (name definition-name)
      (variable definition-variable)
      (form definition-form)
      (state definition-state set-definition-state!))   ; unparsed, parsing, or the ftype

    (define (make-definition name variable form) (new-definition name variable form 'unparsed))

    ;; What `packed` and `endian` say of the types written inside them.
    (define-record-type mode
      (make-mode packed? big-endian?)
      mode?
      (packed? mode-packed?)
      (big-endian? mode-big-endian?))

    (define (refuse message form) (syntax-violation 'define-ftype message form))

    (define (round-up size alignment) (* alignment (quotient (+ size alignment -1) alignment)))

    ;; The ftype that an identifier names, or #f.
    (define (find-ftype name) (and (identifier? name) (find-in-mode name (make-mode #f #f))))

    (define (named-ftype who name)
      (or (find-ftype name)
          (syntax-violation who "expected the name of an ftype, but got" name)))

    (define (find-in-mode name mode)
      (let ((binding (look-up name)))
        (if (definition? binding)
            (defined-ftype binding name)
            (scalar-ftype (syntax->datum name) mode))))

    (define (scalar-ftype name mode)
      (let ((scalar (find-storable-scalar name)))
        (and scalar
             (new-ftype 'scalar (scalar-size scalar) (scalar-alignment scalar) name
                        scalar (and (mode-big-endian? mode) (> (scalar-size scalar) 1))))))

    (define (defined-ftype definition mention)
      (case (definition-state definition)
        ((parsing) (refuse "an ftype cannot hold itself, except through a pointer:" mention))
        ((unparsed)
         (dynamic-wind (lambda () (set-definition-state! definition 'parsing))
                       (lambda () (set-definition-state! definition (parse-definition definition)))
                       (lambda ()
                         (when (eq? (definition-state definition) 'parsing)
                           (set-definition-state! definition 'unparsed))))))
      (definition-state definition))

    ;; A name for a scalar, or for a type that has a name already, is just another name.
    (define (parse-definition definition)
      (let ((type (parse (definition-form definition) (make-mode #f #f))))
        (unless (or (ftype-naming type) (eq? (ftype-kind type) 'scalar))
          (set-ftype-source! type (syntax->datum (definition-form definition)))
          (set-ftype-naming! type (cons (definition-name definition)
                                        (definition-variable definition))))
        type))

    ;; As in Chez Scheme, the words of the notation count by their spelling.
    (define (parse form mode)
      (define (is? word identifier) (eq? (syntax->datum identifier) word))
      (syntax-case form ()
        (name
         (identifier? #'name)
         (or (find-in-mode #'name mode)
             (refuse "expected the name of an ftype, but got" #'name)))
        ((word (name type) ...)
         (or (is? 'struct #'word) (is? 'union #'word))
         (parse-fields form (syntax->datum #'word) #'(name ...) #'(type ...) mode))
        ((word length type) (is? 'array #'word) (parse-array form #'length #'type mode))
        ((word type) (is? '* #'word) (new-ftype 'pointer 8 8 form (delay (parse #'type mode)) #f))
        ((word (name sign width) ...)
         (is? 'bits #'word)
         (parse-bits form #'(name ...) #'(sign ...) #'(width ...) mode))
        ((word convention ... (parameter ...) result)
         (is? 'function #'word)
         (new-ftype 'function #f 1 form #'((convention ...) (parameter ...) result) #f))
        ((word type)
         (or (is? 'packed #'word) (is? 'unpacked #'word))
         (parse #'type (make-mode (is? 'packed #'word) (mode-big-endian? mode))))
        ((word order type)
         (is? 'endian #'word)
         (parse #'type (make-mode (mode-packed? mode) (parse-order #'order mode))))
        (_ (refuse "expected an ftype, such as int, (* type), (array length type) or \
                    (struct (name type) ...), but got"
                   form))))

    (define (parse-order order mode)
      (case (syntax->datum order)
        ((big) #t)
        ((little native) #f)
        ((swapped) (not (mode-big-endian? mode)))
        (else (refuse "expected big, little, native or swapped, but got" order))))

    (define (parse-sized form mode)
      (let ((type (parse form mode)))
        (unless (ftype-size type)
          (refuse "a function has no size, so only a pointer to one can be here:" form))
        type))

    (define (checked-size size form)
      (if (< size (expt 2 59)) size (refuse "this ftype is too large:" form)))

    ;; The names as symbols. Only `_` may come twice.
    (define (field-names names)
      (let loop ((names names) (seen '()))
        (if (null? names)
            (reverse seen)
            (let ((name (syntax->datum (car names))))
              (unless (symbol? name)
                (refuse "expected the name of a field, but got" (car names)))
              (when (and (memq name seen) (not (eq? name '_)))
                (refuse "another field has the name" (car names)))
              (loop (cdr names) (cons name seen))))))

    ;; Unlike C's, a packed type keeps the alignment of its fields for when it is itself a field.
    (define (parse-fields form kind names types mode)
      (define (padded size alignment) (if (mode-packed? mode) size (round-up size alignment)))
      (let loop ((names (field-names names)) (types types) (fields '()) (end 0) (alignment 1))
        (if (null? names)
            (new-ftype kind (checked-size (padded end alignment) form) alignment form
                       (reverse fields) #f)
            (let* ((type (parse-sized (car types) mode))
                   (offset (if (eq? kind 'union) 0 (padded end (ftype-alignment type)))))
              (loop (cdr names)
                    (cdr types)
                    (cons (make-field (car names) offset type) fields)
                    (max end (+ offset (ftype-size type)))
                    (max alignment (ftype-alignment type)))))))

    (define (parse-array form length element mode)
      (let ((count (syntax->datum length)) (type (parse-sized element mode)))
        (unless (and (exact-integer? count) (>= count 0))
          (refuse "expected a length, which is an exact integer from 0 up, but got" length))
        (new-ftype 'array (checked-size (* count (ftype-size type)) form) (ftype-alignment type)
                   form type count)))

    ;; The first field takes the first bits in memory: the lowest, unless the order is big-endian.
    (define (parse-bits form names signs widths mode)
      (let* ((widths (map parse-width widths))
             (total (apply + widths))
             (holder (and (<= 8 total 64)
                          (scalar-ftype (string->symbol
                                         (string-append "unsigned-" (number->string total)))
                                        mode))))
        (unless holder
          (refuse "the widths must add up to 8, 16, 24, 32, 40, 48, 56 or 64 in" form))
        (let loop ((names (field-names names)) (signs signs) (widths widths) (used 0) (fields '()))
          (if (null? names)
              (new-ftype 'bits (ftype-size holder) (ftype-alignment holder) form
                         (reverse fields) holder)
              (let* ((width (car widths))
                     (start (if (mode-big-endian? mode) (- total used width) used))
                     (field (make-field (car names) start (cons (parse-sign (car signs)) width))))
                (loop (cdr names) (cdr signs) (cdr widths) (+ used width) (cons field fields)))))))

    (define (parse-width form)
      (let ((width (syntax->datum form)))
        (if (and (exact-integer? width) (> width 0))
            width
            (refuse "expected a width, as a positive exact integer, but got" form))))

    (define (parse-sign form)
      (case (syntax->datum form)
        ((signed) #t)
        ((unsigned) #f)
        (else (refuse "expected signed or unsigned, but got" form))))))
