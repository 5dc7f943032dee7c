;;; Conditions and error objects are one kind of thing.

(import (scheme base) (scheme read) (scheme file) (scheme eval)
        (rnrs conditions) (rnrs exceptions) (rnrs files)
        (rnrs records procedural) (rnrs records inspection) (examples))

;; Shows what a procedure makes of each value, or of what is raised instead.
(define-syntax view
  (syntax-rules () ((_ viewer expression ...) (begin (show-as viewer (outcome expression)) ...))))
(define-syntax outcome
  (syntax-rules () ((_ expression) (guard (e (#t e)) expression))))

(define (both-views e)
  (list (simple-conditions e) (error-object-message e) (error-object-irritants e)
        (cond ((read-error? e) 'read) ((file-error? e) 'file) (else 'other))))

(view both-views
      (vector-ref (vector 1) 1)
      (error "plain" 1 2)
      (error 'who "in the style of R6RS" 1)
      (with-exception-handler (lambda (e) 0) (lambda () (raise 'first)))
      (eval 'nowhere (environment '(scheme base)))
      (make-message-condition "alone")
      (condition)
      (condition (make-error) (condition (make-who-condition 'f) (make-message-condition "m"))
                 (make-irritants-condition '(1)) (make-message-condition "second"))
      (condition (make-i/o-file-does-not-exist-error "name") (make-warning))
      (make-lexical-violation))

(define hierarchy
  (list (cons &message message-condition?) (cons &irritants irritants-condition?)
        (cons &who who-condition?) (cons &warning warning?) (cons &serious serious-condition?)
        (cons &error error?) (cons &violation violation?) (cons &assertion assertion-violation?)
        (cons &non-continuable non-continuable-violation?)
        (cons &implementation-restriction implementation-restriction-violation?)
        (cons &lexical lexical-violation?) (cons &syntax syntax-violation?)
        (cons &undefined undefined-violation?) (cons &i/o i/o-error?)
        (cons &i/o-read i/o-read-error?) (cons &i/o-write i/o-write-error?)
        (cons &i/o-invalid-position i/o-invalid-position-error?)
        (cons &i/o-filename i/o-filename-error?)
        (cons &i/o-file-protection i/o-file-protection-error?)
        (cons &i/o-file-is-read-only i/o-file-is-read-only-error?)
        (cons &i/o-file-already-exists i/o-file-already-exists-error?)
        (cons &i/o-file-does-not-exist i/o-file-does-not-exist-error?)
        (cons &i/o-port i/o-port-error?)))

(define (types-of e)
  (let loop ((entries hierarchy))
    (cond ((null? entries) '())
          ((not (eq? ((cdar entries) e) ((condition-predicate (caar entries)) e))) 'disagreement)
          (((cdar entries) e) (cons (record-type-name (caar entries)) (loop (cdr entries))))
          (else (loop (cdr entries))))))

(view types-of
      (make-serious-condition) (make-violation) (make-assertion-violation)
      (make-non-continuable-violation) (make-implementation-restriction-violation)
      (make-syntax-violation 'form #f) (make-undefined-violation) (make-i/o-error)
      (make-i/o-read-error) (make-i/o-write-error) (make-i/o-invalid-position-error 1)
      (make-i/o-filename-error "f") (make-i/o-file-protection-error "f")
      (make-i/o-file-is-read-only-error "f") (make-i/o-file-already-exists-error "f")
      (make-i/o-port-error 'port) (car 0) (read (open-input-string "(1")) (raise 42))

(define &code (make-record-type-descriptor '&code &error #f #f #f '#((immutable code))))
(define make-code (record-constructor (make-record-constructor-descriptor &code #f #f)))
(define code-of (condition-accessor &code (record-accessor &code 0)))

(view (lambda (x) (if (condition? x) (list (condition-who x) (condition-message x)) x))
      (code-of (condition (make-warning) (make-code 7) (make-code 8)))
      (let ((c (make-code 1)))
        (list (error? c) (error-object? c) (eq? c (car (simple-conditions c)))))
      (let ((c (condition (make-warning) (make-syntax-violation '(if) 'if))))
        (list (syntax-violation-form c) (syntax-violation-subform c)))
      (condition-irritants (guard (e (#t e)) (car 'x)))
      (i/o-error-filename (guard (e (#t e)) (open-input-file "no such file")))
      (i/o-error-position (make-i/o-invalid-position-error 9))
      (i/o-error-port (make-i/o-port-error 'port))
      (code-of (make-error))
      (condition-message (make-error))
      (condition 'not-one)
      (condition-predicate (make-record-type-descriptor 'plain #f #f #f #f '#()))
      (record-type-parent &condition))

(raise-continuable (condition (make-warning) (make-message-condition "only a warning")))
(raise (condition (make-code 7) (make-who-condition 'main) (make-message-condition "failed on")
                  (make-irritants-condition '("this" 2))))
