;;; Writes the code for an ftype's tag, which (brolga internal ffi pointers) describes, and for the
;;; pointers that carry it.

(define-library (brolga internal ffi tags)
  (import (scheme base)
          (only (rnrs syntax-case) syntax quasisyntax unsyntax unsyntax-splicing)
          (only (brolga internal ffi scalars) scalar-name)
          (only (brolga internal ffi conversions) quoted)
          (only (brolga internal ffi pointers) make-descriptor make-pointer address-as)
          (brolga internal ffi layouts))
  (export code-for-tag code-for-descriptor code-for-pointer code-for-address)
  (begin
    (define (scalar-tag type)
      (let ((name (scalar-name (ftype-scalar type))))
        (if (ftype-big-endian? type) (list name) name)))

    (define (code-for-tag type)
      (cond ((eq? (ftype-kind type) 'scalar) (quoted (scalar-tag type)))
            ((ftype-variable type))
            (else (code-for-descriptor type))))

    (define (code-for-descriptor type)
      (define references '())           ; the latest first
      (define (number-of named)
        (unless (memq named references) (set! references (cons named references)))
        (- (length (memq named references)) 1))
      (let ((layout (layout-of type number-of)) (parent (parent-of type)))
        #`(make-descriptor #,(quoted (or (ftype-name type) (ftype-kind type)))
                           (lambda () #,(quoted (cons (ftype-source type) layout)))
                           (lambda () #,(and parent (code-for-tag parent)))
                           (lambda () (vector #,@(map ftype-variable (reverse references)))))))

    ;; The nearest type that starts at the same address and that a program can name, or #f.
    (define (parent-of type)
      (let ((first (case (ftype-kind type)
                     ((struct) (and (pair? (ftype-fields type))
                                    (field-type (car (ftype-fields type)))))
                     ((array) (ftype-element type))
                     (else #f))))
        (and first
             (if (or (ftype-name first) (eq? (ftype-kind first) 'scalar))
                 first
                 (parent-of first)))))

    ;; See (brolga internal ffi inspection).
    (define (layout-of type number-of)
      (define (part type) (if (ftype-name type) (number-of type) (layout-of type number-of)))
      (define (whole-field field)
        (list (field-name field) (field-offset field) (part (field-type field))))
      (define (bit-field field)
        (list (field-name field) (bits-signed? field) (field-offset field) (bits-width field)))
      (case (ftype-kind type)
        ((scalar) (scalar-tag type))
        ((struct union) (apply vector (ftype-kind type) (map whole-field (ftype-fields type))))
        ((array)
         (let ((element (ftype-element type)))
           (vector 'array (ftype-length type) (ftype-size element) (part element))))
        ((pointer) (vector '* (part (ftype-target type))))
        ((bits) (apply vector 'bits (part (ftype-holder type)) (map bit-field (ftype-fields type))))
        ((function) (vector 'function))))

    ;; `address` is code for an integer that is not negative.
    (define (code-for-pointer type address) #`(make-pointer #,(code-for-tag type) #,address))

    ;; Checks that an expression gives a pointer to the type, and gives its address.
    (define (code-for-address type who role pointer)
      (let* ((name (or (ftype-name type)
                       (if (eq? (ftype-kind type) 'scalar) (ftype-source type) (ftype-kind type))))
             (expected (string-append "an ftype pointer to " (symbol->string name) role)))
        #`(address-as #,(quoted who) #,(code-for-tag type) #,expected #,pointer)))))
