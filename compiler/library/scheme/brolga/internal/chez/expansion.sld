;;; What Chez Scheme adds to R6RS's macros and libraries.

(define-library (brolga internal chez expansion)
  (import (brolga internal primitives)
          (brolga internal syntax objects)
          (only (brolga internal syntax transformers) make-compile-time-value)
          (only (scheme base) make-parameter values)
          (only (brolga internal conditions raising) assertion-violation))
  (export module import (rename import import-only) alias meta include define-property
          make-compile-time-value (rename syntax-parameterize fluid-let-syntax)
          datum with-implicit syntax->list syntax->vector meta-cond indirect-export eval-when
          (rename syntax->datum syntax-object->datum) (rename datum->syntax datum->syntax-object)
          (rename free-identifier=? literal-identifier=?) (rename report-syntax syntax-error)
          optimize-level scheme-version-number $primitive implicit-exports)
  (begin
    ;; The elements of a syntax object that stands for a vector.
    (define (syntax->vector form)
      (syntax-case form ()
        (#(element ...) #'#(element ...))
        (_ (%wrong-type 'syntax->vector "a syntax object for a vector" (syntax->datum form)))))

    ;; Reports a faulty form. The strings together are the message.
    (define (report-syntax form . strings)
      (syntax-violation #f (if (null? strings) "invalid syntax" (%apply join strings)) form))

    (define (join text . more)
      (if (null? more) text (%string-append text (%apply join more))))

    ;; (meta-cond (test form ...) ...) stands for the forms of the first clause whose test, which is
    ;; evaluated during expansion, is true.
    (define-syntax meta-cond
      (syntax-rules ()
        ((_ (test form ...) ...)
         (splicing-let-syntax
             ((choose (lambda (use)
                        (syntax-case use ()
                          ((_ . choices)
                           (let ((choices (syntax->list #'choices)))
                             (meta-choice choices test ...)))))))
           (choose (begin form ...) ...)))))

    (define-syntax meta-choice
      (syntax-rules (else)
        ((_ choices) #'(begin))
        ((_ choices else) (car choices))
        ((_ choices test more ...) (if test (car choices) (meta-choice (cdr choices) more ...)))))

    ;; (indirect-export keyword name ...) does nothing: a macro can always use its library's names.
    (define-syntax indirect-export
      (syntax-rules ()
        ((_ keyword name ...) (begin))))

    ;; (implicit-exports flag) does nothing either, for the same reason.
    (define-syntax implicit-exports
      (syntax-rules ()
        ((_ flag) (begin))))

    ;; ($primitive [level] name): What (chezscheme) exports under that name. `#%name` is short for
    ;; this, and the level has no effect.
    (define-syntax $primitive
      (syntax-rules ()
        ((_ name) (let () (import (rename (only (chezscheme) name) (name built-in))) built-in))
        ((_ level name) ($primitive name))))

    ;; (eval-when (situation ...) form ...) stands for the forms. A transformer that needs one of
    ;; their definitions gets it, whatever the situations.
    (define-syntax eval-when
      (syntax-rules ()
        ((_ (situation ...) form ...) (begin form ...))))

    ;; Gives, as three values, the version of Chez Scheme that (chezscheme) follows.
    (define (scheme-version-number) (values 9 5 8))

    ;; A parameter that has no effect: Brolga keeps every safety check at every level.
    (define optimize-level
      (make-parameter 2 (lambda (level)
                          (unless (level? level)
                            (assertion-violation 'optimize-level "expected 0, 1, 2 or 3" level))
                          level)))

    (define (level? level) (and (%fixnum? level) (%<= 0 level) (%<= level 3)))))
