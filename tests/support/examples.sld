;;; For test programs that print each expression beside its result. An area that wants it has a link
;;; to this file in its `lib` folder. A file with no `import` says `(begin (import (examples)))`,
;;; which leaves it such a file.

(define-library (examples)
  (import (scheme base) (scheme write))
  (export show show-as examples examples-with for-cases report)
  (begin
    ;; Evaluates all the expressions, and then prints each with its value. It puts no handler or
    ;; procedure around them, so it is the cheapest to compile and hides nothing from the optimiser.
    (define-syntax show
      (syntax-rules ()
        ((_ expression ...) (write-results '(expression ...) (list expression ...)))))

    ;; Like `show`, but prints what `view` makes of each value.
    (define-syntax show-as
      (syntax-rules ()
        ((_ view expression ...)
         (write-results '(expression ...) (map view (list expression ...))))))

    ;; Prints each expression and its values, or the error that it raises.
    (define-syntax examples
      (syntax-rules ()
        ((_ expression ...) (examples-with write expression ...))))

    ;; Like `examples`, but `print` writes the values.
    (define-syntax examples-with
      (syntax-rules ()
        ((_ print expression ...) (begin (example 'expression (lambda () expression) print) ...))))

    ;; Runs the body with the variable bound to each value in turn, under a heading.
    (define-syntax for-cases
      (syntax-rules ()
        ((_ (variable value ...) body ...)
         (for-each (lambda (code variable) (write-heading 'variable code) body ...)
                   '(value ...)
                   (list value ...)))))

    ;; Prints a description and some values.
    (define (report description . results)
      (display description)
      (display ":")
      (write-each results write)
      (newline))

    (define (write-results expressions results)
      (unless (null? expressions)
        (write-label (car expressions))
        (write-each (list (car results)) write)
        (newline)
        (write-results (cdr expressions) (cdr results))))

    (define (example expression thunk print)
      (write-label expression)
      (guard (failure ((error-object? failure)
                       (display " error: ")
                       (display (error-object-message failure))
                       (write-each (error-object-irritants failure) write)))
        (write-each (call-with-values thunk list) print))
      (newline))

    (define (write-label expression)
      (write-code expression)
      (display " =>"))

    (define (write-heading variable code)
      (display "With ")
      (write variable)
      (display " as ")
      (write-code code)
      (display ":\n"))

    ;; Like `write`, but abbreviates quotations.
    (define (write-code code)
      (cond ((not (and (pair? code) (list? code))) (write code))
            ((and (eq? (car code) 'quote) (= (length code) 2)) (display "'") (write (cadr code)))
            (else (display "(")
                  (write-code (car code))
                  (for-each (lambda (part) (display " ") (write-code part)) (cdr code))
                  (display ")"))))

    (define (write-each results print)
      (unless (null? results)
        (display " ")
        (print (car results))
        (write-each (cdr results) print)))))
