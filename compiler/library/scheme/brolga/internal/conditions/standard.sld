;;; The constructors, predicates and accessors of the standard condition types.

(define-library (brolga internal conditions standard)
  (import (brolga internal primitives)
          (brolga internal conditions types)
          (brolga internal conditions objects))
  (export make-message-condition message-condition? condition-message make-irritants-condition
          irritants-condition? condition-irritants make-who-condition who-condition? condition-who
          make-warning warning? make-serious-condition serious-condition? make-error error?
          make-violation violation? make-assertion-violation assertion-violation?
          make-non-continuable-violation non-continuable-violation?
          make-implementation-restriction-violation implementation-restriction-violation?
          make-lexical-violation lexical-violation? make-syntax-violation syntax-violation?
          syntax-violation-form syntax-violation-subform make-undefined-violation
          undefined-violation? make-i/o-error i/o-error? make-i/o-read-error i/o-read-error?
          make-i/o-write-error i/o-write-error? make-i/o-invalid-position-error
          i/o-invalid-position-error? i/o-error-position make-i/o-filename-error
          i/o-filename-error? i/o-error-filename make-i/o-file-protection-error
          i/o-file-protection-error? make-i/o-file-is-read-only-error i/o-file-is-read-only-error?
          make-i/o-file-already-exists-error i/o-file-already-exists-error?
          make-i/o-file-does-not-exist-error i/o-file-does-not-exist-error? make-i/o-port-error
          i/o-port-error? i/o-error-port make-i/o-decoding-error i/o-decoding-error?
          make-i/o-encoding-error i/o-encoding-error? i/o-encoding-error-char)
  (begin
    (define-syntax define-procedures
      (syntax-rules ()
        ((_ type (constructor field ...) predicate (index accessor) ...)
         (begin
           ;; A new simple condition of type `type`.
           (define (constructor field ...) (%make-record type field ...))
           ;; Whether the object is a condition with a component of type `type`.
           (define (predicate object) (has-component? object type))
           ;; That field of the condition's first component of type `type`.
           (define (accessor condition)
             (%record-ref (required-component 'accessor condition type) type index 'accessor))
           ...))))

    (define-procedures &message
      (make-message-condition message) message-condition? (0 condition-message))
    (define-procedures &irritants
      (make-irritants-condition irritants) irritants-condition? (0 condition-irritants))
    (define-procedures &who (make-who-condition who) who-condition? (0 condition-who))
    (define-procedures &warning (make-warning) warning?)
    (define-procedures &serious (make-serious-condition) serious-condition?)
    (define-procedures &error (make-error) error?)
    (define-procedures &violation (make-violation) violation?)
    (define-procedures &assertion (make-assertion-violation) assertion-violation?)
    (define-procedures &non-continuable
      (make-non-continuable-violation) non-continuable-violation?)
    (define-procedures &implementation-restriction
      (make-implementation-restriction-violation) implementation-restriction-violation?)
    (define-procedures &lexical (make-lexical-violation) lexical-violation?)
    (define-procedures &syntax
      (make-syntax-violation form subform)
      syntax-violation?
      (0 syntax-violation-form)
      (1 syntax-violation-subform))
    (define-procedures &undefined (make-undefined-violation) undefined-violation?)
    (define-procedures &i/o (make-i/o-error) i/o-error?)
    (define-procedures &i/o-read (make-i/o-read-error) i/o-read-error?)
    (define-procedures &i/o-write (make-i/o-write-error) i/o-write-error?)
    (define-procedures &i/o-invalid-position
      (make-i/o-invalid-position-error position)
      i/o-invalid-position-error?
      (0 i/o-error-position))
    (define-procedures &i/o-filename
      (make-i/o-filename-error filename) i/o-filename-error? (0 i/o-error-filename))
    (define-procedures &i/o-file-protection
      (make-i/o-file-protection-error filename) i/o-file-protection-error?)
    (define-procedures &i/o-file-is-read-only
      (make-i/o-file-is-read-only-error filename) i/o-file-is-read-only-error?)
    (define-procedures &i/o-file-already-exists
      (make-i/o-file-already-exists-error filename) i/o-file-already-exists-error?)
    (define-procedures &i/o-file-does-not-exist
      (make-i/o-file-does-not-exist-error filename) i/o-file-does-not-exist-error?)
    (define-procedures &i/o-port (make-i/o-port-error port) i/o-port-error? (0 i/o-error-port))
    (define-procedures &i/o-decoding (make-i/o-decoding-error port) i/o-decoding-error?)
    (define-procedures &i/o-encoding
      (make-i/o-encoding-error port char) i/o-encoding-error? (1 i/o-encoding-error-char))))
