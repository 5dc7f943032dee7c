;;; The derived syntax of SRFI 41.

(define-library (brolga internal streams forms)
  (import (scheme base)
          (brolga internal streams cells))
  (export define-stream stream stream-let stream-match stream-of)
  (begin
    ;; Defines a procedure as `stream-lambda` makes it.
    (define-syntax define-stream
      (syntax-rules ()
        ((_ (name . parameters) body1 body2 ...)
         (define name (stream-lambda parameters body1 body2 ...)))))

    ;; (stream element ...): A stream of the elements. Each is evaluated when it is first needed.
    (define-syntax stream
      (syntax-rules ()
        ((_) stream-null)
        ((_ element others ...) (stream-cons element (stream others ...)))))

    ;; As a named `let`, but `name` is bound to a `stream-lambda`.
    (define-syntax stream-let
      (syntax-rules ()
        ((_ name ((variable value) ...) body1 body2 ...)
         ((letrec ((name (stream-lambda (variable ...) body1 body2 ...))) name) value ...))))

    ;; Gives the result of the first clause, (pattern result) or (pattern test result), that fits
    ;; the stream. A pattern is a list of names, perhaps dotted, in which `_` binds nothing.
    (define-syntax stream-match
      (syntax-rules ()
        ((_ expression clause ...)
         (let ((subject expression))
           (check-stream 'stream-match subject)
           (try-clauses subject clause ...)))))

    (define-syntax try-clauses
      (syntax-rules ()
        ((_ subject) (error "stream-match: no pattern matches the stream"))
        ((_ subject (pattern result) clause ...)
         (try-clauses subject (pattern #t result) clause ...))
        ((_ subject (pattern test result) clause ...)
         (let ((next (lambda () (try-clauses subject clause ...))))
           (try-pattern subject pattern () (if test result (next)) (next))))
        ((_ subject other clause ...)
         (syntax-error "stream-match: expected (pattern result) or (pattern test result), but got"
                       other))))

    ;; Elements are evaluated only once the whole pattern is known to fit.
    (define-syntax try-pattern
      (syntax-rules (_)
        ((try subject () bindings success failure)
         (if (first-cell subject) failure (let bindings success)))
        ((try subject (_ . others) bindings success failure)
         (let ((cell (first-cell subject)))
           (if cell (try-pattern (cell-rest cell) others bindings success failure) failure)))
        ((try subject (name . others) (binding ...) success failure)
         (let ((cell (first-cell subject)))
           (if cell
               (try-pattern (cell-rest cell) others (binding ... (name (cell-element cell)))
                            success failure)
               failure)))
        ((try subject _ bindings success failure) (let bindings success))
        ((try subject name (binding ...) success failure)
         (let (binding ... (name subject)) success))))

    ;; A stream of the values of `element`. Each clause is (name in stream), which loops,
    ;; (name is value), which binds, or a test, which filters.
    (define-syntax stream-of
      (syntax-rules ()
        ((_ element clause ...) (comprehend element stream-null clause ...))))

    ;; `rest` gives the stream that follows those elements.
    (define-syntax comprehend
      (syntax-rules (in is)
        ((_ element rest) (stream-cons element rest))
        ((_ element rest (name in source) clause ...)
         (stream-let loop ((remaining source))
           (check-stream 'stream-of remaining)
           (let ((cell (first-cell remaining)))
             (if cell
                 (let ((name (cell-element cell)))
                   (comprehend element (loop (cell-rest cell)) clause ...))
                 rest))))
        ((_ element rest (name is value) clause ...)
         (let ((name value)) (comprehend element rest clause ...)))
        ((_ element rest test clause ...) (if test (comprehend element rest clause ...) rest))))))
