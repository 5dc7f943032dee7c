;;; Error objects, as R7RS sees them. Every condition is one.

(define-library (brolga internal conditions errors)
  (import (brolga internal primitives)
          (brolga internal conditions types))
  (export error-object? error-object-message error-object-irritants read-error? file-error?
          ;; For the other standard libraries.
          error-type make-error-object compound? error-origin error-components
          set-error-components! describe-error append-irritants)
  (begin
    ;; What the printer shows.
    (define-record-type error-object
      #f
      compound?
      (message error-message)
      (irritants error-irritants)
      (kind error-kind))                ; read, file or #f

    ;; The origin is #f for R7RS's `error`, and (kind cause who port [errno]) for a fault. For a
    ;; condition put together from components, it is a procedure that describes it. The components
    ;; of the others are #f until they are asked for.
    (define error-type
      (%make-record-type-descriptor 'error-object error-object #f #f #t
                                    '#((immutable origin) (mutable components))))

    (define (make-error-object message irritants kind origin)
      (%make-record error-type message irritants kind origin #f))

    (define (error-origin error) (%record-ref error error-type 3 'error-origin))
    (define (error-components error) (%record-ref error error-type 4 'error-components))
    (define (set-error-components! error components)
      (%record-set! error error-type 4 'set-error-components! components))

    ;; Whether an object is a condition, such as `error` and the standard procedures raise.
    (define (error-object? object)
      (or (compound? object) (%record? object &condition)))

    (define (otherwise who object default)
      (if (%record? object &condition)
          default
          (%wrong-type who "a record of type error-object" object)))

    ;; The message of an error object, or "" for a condition that has none.
    (define (error-object-message error)
      (cond ((compound? error) (error-message error))
            ((%record? error &message) (%record-ref error &message 0 'error-object-message))
            (else (otherwise 'error-object-message error ""))))

    ;; The list of objects that an error object's message speaks of.
    (define (error-object-irritants error)
      (cond ((compound? error) (error-irritants error))
            ((%record? error &irritants) (%record-ref error &irritants 0 'error-object-irritants))
            (else (otherwise 'error-object-irritants error '()))))

    ;; Whether an object reports text that `read` could not understand.
    (define (read-error? object)
      (if (compound? object) (eq? (error-kind object) 'read) (%record? object &lexical)))

    ;; Whether an object reports a failure to open, read or write a file.
    (define (file-error? object)
      (if (compound? object) (eq? (error-kind object) 'file) (%record? object &i/o-filename)))

    (define (describe-error error)
      (let ((origin (error-origin error))
            (message (error-message error))
            (irritants (error-irritants error)))
        (define (text-follows?) (and (pair? irritants) (string? (car irritants))))
        (cond ((procedure? origin) (origin error))
              ((string? message) (append-irritants message irritants))
              ;; The style of R6RS: (error 'who "message" irritant ...), with #f for nobody.
              ((and (not message) (text-follows?))
               (append-irritants (car irritants) (cdr irritants)))
              ((and (symbol? message) (text-follows?))
               (append-irritants
                (%string-append (as-label (symbol->string message)) (car irritants))
                (cdr irritants)))
              (else (append-irritants (%shortened message) irritants)))))

    (define (as-label name)
      (%string-append name (if (ends-with? name #\:) " " ": ")))

    (define (ends-with? text char)
      (let ((length (string-length text)))
        (and (%> length 0) (eq? (string-ref text (%- length 1)) char))))

    (define most-irritants-shown 20)

    (define (append-irritants text irritants)
      (let loop ((text text) (irritants irritants) (shown 0))
        (cond ((not (pair? irritants)) text)
              ((eq? shown most-irritants-shown) (%string-append text " ..."))
              (else
               (loop (%string-append text
                                     (if (ends-with? text #\space) "" " ")
                                     (%shortened (car irritants)))
                     (cdr irritants)
                     (%+ shown 1))))))))
