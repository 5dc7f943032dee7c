;;; Chez Scheme's `pretty-print` and its settings, and MIT Scheme's `pp`.

(define-library (brolga internal chez pretty-print)
  (import (scheme base)
          (scheme case-lambda)
          (brolga internal arguments)
          (only (brolga internal chez abbreviation) abbreviated)
          (brolga internal printing flat)
          (brolga internal printing pretty))
  (export pretty-print pp pretty-line-length pretty-one-line-limit pretty-initial-indent
          print-brackets
          ;; For other libraries.
          check-text-output)
  (begin
    (define (check-text-output who port)
      (define (text-output? x) (and (output-port? x) (textual-port? x) (output-port-open? x)))
      (check who text-output? "an open textual output port" port))

    (define (count-parameter who initial)
      (make-parameter initial (lambda (count) (check-count who count) count)))

    ;; (pretty-line-length [value]): The parameter that holds the column which `pretty-print` tries
    ;; not to pass.
    (define pretty-line-length (count-parameter 'pretty-line-length 75))

    ;; (pretty-one-line-limit [value]): The parameter that holds how much `pretty-print` puts on a
    ;; line, not counting indentation.
    (define pretty-one-line-limit (count-parameter 'pretty-one-line-limit 60))

    ;; (pretty-initial-indent [value]): The parameter that holds the column at which `pretty-print`
    ;; assumes that it starts.
    (define pretty-initial-indent (count-parameter 'pretty-initial-indent 0))

    ;; The parameter that tells `pretty-print` whether to put clauses and bindings in brackets.
    (define print-brackets (make-parameter #t (lambda (wanted?) (and wanted? #t))))

    (define (lay-out who datum port brackets?)
      (check-text-output who port)
      (print-prettily (make-page (make-notation written-text (find-labels datum #f) #t brackets?)
                                 'chez
                                 (lambda (text) (write-string text port))
                                 (pretty-line-length)
                                 (pretty-one-line-limit)
                                 (pretty-initial-indent))
                      datum)
      (newline port))

    ;; Writes a datum over as many indented lines as it needs, and then a newline.
    (define pretty-print
      (case-lambda
        ((datum) (pretty-print datum (current-output-port)))
        ((datum port) (lay-out 'pretty-print (abbreviated datum) port (print-brackets)))))

    ;; Like `pretty-print`, but never uses brackets.
    (define pp
      (case-lambda
        ((datum) (pp datum (current-output-port)))
        ((datum port) (lay-out 'pp datum port #f))))))
