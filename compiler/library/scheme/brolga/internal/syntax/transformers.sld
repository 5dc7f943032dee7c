;;; The kinds of transformer, and the procedure through which the expander calls them all.

(define-library (brolga internal syntax transformers)
  (import (brolga internal primitives)
          (brolga internal arguments)
          (only (brolga internal conditions errors) describe-error)
          (only (brolga internal control exceptions) raise-fault guard error-object?)
          (only (brolga internal eval bridge) complete))
  (export make-variable-transformer make-compile-time-value
          er-macro-transformer ir-macro-transformer define-macro
          ;; For the other standard libraries.
          look-up)
  (begin
    (define-record-type variable-transformer
      (variable-transformer procedure)
      variable-transformer?
      (procedure variable-transformer-procedure))

    ;; A transformer that is also given each `set!` of its keyword.
    (define (make-variable-transformer procedure)
      (check-procedure 'make-variable-transformer procedure)
      (variable-transformer procedure))

    (define-record-type compile-time-value
      ;; Wraps a value for `define-syntax` to bind a keyword to. Other macros can then look it up.
      (make-compile-time-value value)
      compile-time-value?
      (value compile-time-value-value))

    (define (checked-transformer object)
      (unless (or (procedure? object) (variable-transformer? object) (compile-time-value? object))
        (%wrong-type 'define-syntax "a transformer" object))
      object)

    (define (apply-transformer transformer form assignment?)
      (let ((output
             (cond ((variable-transformer? transformer)
                    ((variable-transformer-procedure transformer) form))
                   (assignment? (refuse "a keyword cannot be assigned:" form))
                   ((procedure? transformer) (transformer form))
                   (else (refuse "a compile-time value is not a macro:" form)))))
        ;; As in Chez Scheme, a transformer asks for the means to look names up by giving a
        ;; procedure.
        (if (procedure? output) (output look-up) output)))

    ;; The same, but an error comes back as its message in a vector.
    (define (try-transformer transformer form assignment?)
      (guard (problem ((error-object? problem) (%vector (describe-error problem))))
        (apply-transformer transformer form assignment?)))

    ;; Checks the variable that a use which does not fit a borrowed macro has been taken to mean.
    ;; It holds this very procedure until the program defines it.
    (define (own-definition value complaint)
      (if (eq? value own-definition) (raise-fault (%list 'syntax complaint)) value))

    (define (refuse message form)
      (%note-violation message form #f)
      (raise-fault (%list 'syntax message (syntax->datum form))))

    (define look-up
      (case-lambda
        ((keyword) (look-up keyword #f))
        ((name key)
         (let ((found (complete (%start-lookup name key))))
           (and (compile-time-value? found) (compile-time-value-value found))))))

    (define (rename symbol) (%rename symbol #f))
    (define (inject symbol) (%rename symbol #t))

    (define (compare one other)
      (if (and (identifier? one) (identifier? other))
          (free-identifier=? one other)
          (eqv? one other)))

    ;; A transformer that calls (procedure form rename compare). The symbols in its output mean what
    ;; they do where the macro is used, unless they have been renamed.
    (define (er-macro-transformer procedure)
      (check-procedure 'er-macro-transformer procedure)
      (lambda (form) (procedure (%expose-form form 'explicit) rename compare)))

    ;; A transformer that calls (procedure form inject compare). The symbols in its output mean what
    ;; they do where the macro is defined, unless they come from the form or have been injected.
    (define (ir-macro-transformer procedure)
      (check-procedure 'ir-macro-transformer procedure)
      (lambda (form) (procedure (%expose-form form 'implicit) inject compare)))

    (define (unhygienic-transformer procedure)
      (check-procedure 'define-macro procedure)
      (lambda (form)
        (let ((data (%expose-form form 'unhygienic)))
          (if (and (pair? data) (list? data))
              (%apply procedure (cdr data))
              (refuse "a macro is used at the head of a list, but this is" form)))))

    ;; (define-macro (keyword parameter ...) body ...) or (define-macro keyword procedure) defines a
    ;; macro that gets its operands as plain data and gives plain data, with no hygiene.
    (define-syntax define-macro
      (syntax-rules ()
        ((_ (keyword . parameters) body1 body2 ...)
         (define-macro keyword (lambda parameters body1 body2 ...)))
        ((_ keyword procedure)
         (define-syntax keyword
           (unhygienic-transformer (let ((keyword procedure)) keyword))))))))
