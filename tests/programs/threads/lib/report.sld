(define-library (report)
  (import (scheme base) (scheme write) (srfi 18))
  (export show failure spawn)
  (begin
    (define (show label . values)
      (display label)
      (display ":")
      (for-each (lambda (value) (display " ") (write value)) values)
      (newline))

    ;; The message and irritants of the error that an expression raises.
    (define-syntax failure
      (syntax-rules ()
        ((_ expression)
         (guard (e ((error-object? e) (cons (error-object-message e) (error-object-irritants e))))
           (list 'no-error expression)))))

    (define (spawn thunk . name) (thread-start! (apply make-thread thunk name)))))
