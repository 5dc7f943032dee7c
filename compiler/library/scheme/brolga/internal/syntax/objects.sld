;;; What R6RS and Chez Scheme build on `syntax-case` and the primitives on syntax objects.

(define-library (brolga internal syntax objects)
  (import (brolga internal primitives)
          (brolga internal arguments)
          (only (brolga internal control exceptions) raise)
          (only (brolga internal conditions objects) condition)
          (only (brolga internal conditions standard)
                make-syntax-violation make-who-condition make-message-condition)
          (only (brolga internal lists standard) map)
          (only (brolga internal numbers standard) number->string)
          (only (brolga internal syntax transformers) make-variable-transformer))
  (export with-syntax identifier-syntax generate-temporaries syntax-violation gensym
          ;; For (chezscheme).
          datum with-implicit syntax->list)
  (begin
    ;; (with-syntax ((pattern expression) ...) body ...) binds pattern variables as `let` binds
    ;; ordinary ones.
    (define-syntax with-syntax
      (syntax-rules ()
        ((_ ((pattern value)) body1 body2 ...)
         (syntax-case value () (pattern (let () body1 body2 ...))))
        ((_ ((pattern value) ...) body1 body2 ...)
         (syntax-case (%list value ...) () ((pattern ...) (let () body1 body2 ...))))))

    ;; (identifier-syntax template) (identifier-syntax (name template) ((set! name pattern)
    ;; assignment)): A transformer that puts the template in its keyword's place. The second form
    ;; also handles `set!`.
    (define-syntax identifier-syntax
      (syntax-rules (set!)
        ((_ template)
         (lambda (form)
           (syntax-case form ()
             ((_ . operands) #'(template . operands))
             (_ #'template))))
        ((_ (name template) ((set! target pattern) assignment))
         (make-variable-transformer
          (lambda (form)
            (syntax-case form (set!)
              ((set! target pattern) #'assignment)
              ((name . operands) #'(template . operands))
              (name #'template)))))))

    (define symbols-made 0)

    ;; A new symbol that is `eq?` to no other. Its name is `prefix`, a string or symbol that is "g"
    ;; by default, and then a number.
    (define gensym
      (case-lambda
        (() (gensym "g"))
        ((prefix)
         (let ((prefix (if (symbol? prefix) (symbol->string prefix) prefix)))
           (check 'gensym string? "a string or a symbol" prefix)
           (set! symbols-made (%+ symbols-made 1))
           (%make-uninterned-symbol (%string-append prefix (number->string symbols-made)))))))

    ;; The elements of a syntax object that stands for a list.
    (define (syntax->list form) (%syntax->list form))

    ;; A new identifier for each element of a list, or of a syntax object that stands for one.
    (define (generate-temporaries items)
      (syntax-case items ()
        ((item ...) (map (lambda (_) (datum->syntax #'here (gensym "t"))) #'(item ...)))
        (_ (%wrong-type 'generate-temporaries "a list" (syntax->datum items)))))

    ;; Raises a &syntax condition about `form`, or a part of it. If `who` is #f, the form's keyword
    ;; takes its place.
    (define syntax-violation
      (case-lambda
        ((who message form) (syntax-violation who message form #f))
        ((who message form subform)
         (check 'syntax-violation who? "a symbol, a string or #f" who)
         (check 'syntax-violation string? "a string" message)
         (let ((who (or who (keyword-of form))))
           (%note-violation message form subform)
           (raise (condition (make-syntax-violation (syntax->datum form) (syntax->datum subform))
                             (if who (make-who-condition who) (condition))
                             (make-message-condition message)))))))

    (define (who? object) (or (not object) (symbol? object) (string? object)))

    (define (keyword-of form)
      (let ((head (syntax-case form () ((head . _) #'head) (_ form))))
        (and (identifier? head) (syntax->datum head))))

    ;; (datum template) is short for (syntax->datum #'template).
    (define-syntax datum
      (syntax-rules ()
        ((_ template) (syntax->datum #'template))))

    ;; (with-implicit (keyword name ...) body ...) binds each name as a pattern variable, for an
    ;; identifier that is as if it had been written beside the keyword.
    (define-syntax with-implicit
      (syntax-rules ()
        ((_ (keyword name ...) body1 body2 ...)
         (with-syntax ((name (datum->syntax #'keyword 'name)) ...) body1 body2 ...))))))
