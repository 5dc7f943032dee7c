;;; `define-ftype`. It binds a keyword for transformers, and a hidden variable for the descriptor.

(define-library (brolga internal ffi definitions)
  (import (scheme base)
          (only (rnrs syntax-case)
                syntax-case syntax with-syntax identifier? generate-temporaries syntax-violation
                syntax->datum)
          (only (brolga internal syntax transformers) make-compile-time-value)
          (brolga internal ffi layouts)
          (only (brolga internal ffi tags) code-for-descriptor)
          (only (brolga internal ffi signatures) function-signature))
  (export define-ftype)
  (begin
    ;; (define-ftype name type) (define-ftype (name type) ...): Names a C type, for `ftype-ref` and
    ;; its relatives. A type is a name such as `int`, or one of (struct (field type) ...),
    ;; (union (field type) ...), (array length type), (* type), (bits (field signedness width) ...),
    ;; (function (type ...) type), (packed type), (unpacked type) and (endian order type).
    (define-syntax define-ftype
      (lambda (form)
        (syntax-case form ()
          ((_ name type) (identifier? #'name) #'(define-ftype (name type)))
          ((_ (name type) ...)
           (not (memq #f (map identifier? #'(name ...))))
           (with-syntax (((variable ...) (generate-temporaries #'(name ...))))
             #'(begin
                 (define-syntax name
                   (make-compile-time-value (make-definition 'name #'variable #'type)))
                 ...
                 (define variable (descriptor-of name))
                 ...)))
          (_ (syntax-violation 'define-ftype "expected a name and an ftype in" form)))))

    ;; Also makes sure that a faulty definition is reported even if nothing uses it.
    (define-syntax descriptor-of
      (lambda (form)
        (syntax-case form ()
          ((_ name)
           (let ((type (named-ftype 'define-ftype #'name)))
             (cond ((eq? (ftype-name type) (syntax->datum #'name))
                    (check-functions type)
                    (code-for-descriptor type))
                   (else #'#f)))))))

    (define (check-functions type)
      (define (check-part part) (unless (ftype-name part) (check-functions part)))
      (case (ftype-kind type)
        ((struct union) (for-each check-part (map field-type (ftype-fields type))))
        ((array) (check-part (ftype-element type)))
        ((pointer) (check-part (ftype-target type)))
        ((function) (function-signature 'define-ftype type))))))
