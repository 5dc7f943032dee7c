;;; Prints each expression with its value, in a way that Chez Scheme and Brolga agree on.

(library (showing)
  (export show refused load-c-file)
  (import (chezscheme))

  (define-syntax show
    (syntax-rules ()
      ((_ expression ...)
       (begin (show-value 'expression (lambda () expression)) ...))))

  ;; For expressions that must raise an error, whose wording differs between the two.
  (define-syntax refused
    (syntax-rules ()
      ((_ expression ...)
       (begin (show-value 'expression
                          (lambda ()
                            (guard (error ((serious-condition? error) 'refused)) expression)))
              ...))))

  (define (show-value source thunk)
    (let ((value (thunk)))
      (write-plainly source)
      (display " => ")
      (write-plainly value)
      (newline)))

  (define (write-plainly datum)
    (cond ((and (pair? datum) (list? datum))
           (display "(")
           (write-plainly (car datum))
           (for-each (lambda (item) (display " ") (write-plainly item)) (cdr datum))
           (display ")"))
          ((bytevector? datum) (write (cons 'bytes (bytevector->u8-list datum))))
          ((and (flonum? datum) (< 1e21 datum +inf.0)) (write (decode-float datum)))
          ((char? datum) (write (list 'char (char->integer datum))))
          ((eq? datum (if #f #f)) (display "void"))
          (else (write datum))))

  ;; Compiles lib/NAME.c, and loads it.
  (define (load-c-file name)
    (system (format "${BROLGA_CC:-cc} -shared -fPIC -o ~a.so lib/~a.c" name name))
    (load-shared-object (format "./~a.so" name))))
