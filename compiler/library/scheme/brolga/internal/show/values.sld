;;; The formatters of SRFI 159 for numbers, code and quoted text.

(define-library (brolga internal show values)
  (import (scheme base)
          (scheme case-lambda)
          (only (srfi 13) string-any string-contains string-suffix? string-drop-right)
          (brolga internal arguments)
          (only (brolga internal printing flat) find-labels)
          (brolga internal printing pretty)
          (brolga internal show core)
          (brolga internal show numbers)
          (only (brolga internal show spacing) emit-padding line-width))
  (export numeric numeric/comma numeric/si numeric/fitted pretty pretty-simply escaped
          maybe-escaped)
  (begin
    ;;; Numbers

    (define number-variables '(radix precision sign-rule comma-rule comma-sep decimal-sep))

    ;; The options override the variables, in order.
    (define (style-for who state options)
      (apply checked-style who
             (let loop ((names number-variables) (options options))
               (cond ((null? names) '())
                     ((null? options) (cons (variable state (car names)) (loop (cdr names) '())))
                     (else (cons (or (car options) (variable state (car names)))
                                 (loop (cdr names) (cdr options))))))))

    (define (check-number who number options)
      (check who number? "a number" number)
      (check who (lambda (options) (<= (length options) 6)) "at most six options" options))

    (define (emit-aligned state text style)
      (when (variable state 'decimal-align)
        (emit-padding state (- (setting state 'decimal-align exact-integer? "a column")
                               (or (string-contains text (style-point style)) (string-length text))
                               1)))
      (emit state text))

    ;; (numeric number [radix] [precision] [sign-rule] [comma-rule] [comma] [decimal-point]): Gives
    ;; a formatter for a number. The options are the radix, the precision, the sign rule, the digits
    ;; between commas, the comma and the decimal point. Each defaults to a state variable.
    (define (numeric number . options)
      (check-number 'numeric number options)
      (formatter (state)
        (let ((style (style-for 'numeric state options)))
          (emit-aligned state (number-text number style) style))))

    ;; Like `numeric`, but with commas between groups of three digits unless `comma-rule` is set.
    (define (numeric/comma number . options)
      (check-number 'numeric/comma number options)
      (fn (comma-rule) (with ((comma-rule (or comma-rule 3))) (apply numeric number options))))

    ;; Like `numeric`, but outputs `width` hash marks if the number would be wider than that.
    (define (numeric/fitted width number . options)
      (check-count 'numeric/fitted width)
      (check-number 'numeric/fitted number options)
      (formatter (state)
        (let* ((style (style-for 'numeric/fitted state options))
               (text (captured state (list (apply numeric number options))))
               (places (or (style-precision style) 0)))
          (emit state (cond ((<= (text-width state text) width) text)
                            ((< 0 places width)
                             (string-append (make-string (- width places 1) #\#)
                                            (style-point style)
                                            (make-string places #\#)))
                            (else (make-string width #\#)))))))

    (define binary-prefixes '("" "Ki" "Mi" "Gi" "Ti" "Pi" "Ei" "Zi" "Yi"))
    (define large-prefixes '("" "k" "M" "G" "T" "P" "E" "Z" "Y"))
    (define small-prefixes '("" "m" "\xB5;" "n" "p" "f" "a" "z" "y"))

    ;; Gives the number as a multiple of a power of the base, and the prefix for that power.
    (define (rescaled x base)
      (define (shown x) (/ (round (* (abs x) 10)) 10))
      (if (and (< 0 (abs x) 1) (not (= base 1024)))
          (do ((x x (* x base)) (prefixes small-prefixes (cdr prefixes)))
              ((or (>= (shown (* x base)) base) (null? (cdr prefixes))) (values x (car prefixes))))
          (do ((x x (/ x base))
               (prefixes (if (= base 1024) binary-prefixes large-prefixes) (cdr prefixes)))
              ((or (< (shown x) base) (null? (cdr prefixes))) (values x (car prefixes))))))

    ;; Gives a formatter for a number shortened with a prefix such as Ki or, if the base is not
    ;; 1024, such as k or m. The separator goes between the two.
    (define numeric/si
      (case-lambda
        ((number) (numeric/si number 1024 ""))
        ((number base) (numeric/si number base ""))
        ((number base separator)
         (check 'numeric/si rational? "a finite real number" number)
         (check 'numeric/si (lambda (n) (and (rational? n) (> n 1))) "a base above 1" base)
         (formatter (state)
           (let*-values (((x prefix) (rescaled (exact number) (exact base)))
                         ((style) (style-for 'numeric/si state '(10 1)))
                         ((text) (number-text x style))
                         ((no-fraction) (string-append (style-point style) "0")))
             (run-all state (list (if (string-suffix? no-fraction text)
                                      (string-drop-right text (string-length no-fraction))
                                      text)
                                  separator
                                  prefix)))))))

    ;;; Code

    (define (lay-out state object labels)
      (print-prettily (make-page (notation-for state labels #t) 'tabular
                                 (lambda (text) (emit state text))
                                 (line-width state) (line-width state) (column-of state))
                      object)
      (emit state "\n"))

    ;; Like `written`, but over as many indented lines as the width calls for, and with a newline.
    (define (pretty object) (formatter (state) (lay-out state object (find-labels object #f))))

    ;; Like `pretty`, but does not look for cycles.
    (define (pretty-simply object) (formatter (state) (lay-out state object #f)))

    ;;; Quoted text

    (define (check-escapes who quote-char escape-char rename)
      (check who char? "a character" quote-char)
      (when escape-char (check who char? "a character" escape-char))
      (when rename (check-procedure who rename)))

    (define (with-escapes text quote-char escape-char rename)
      (let ((port (open-output-string)))
        (string-for-each
         (lambda (char)
           (let ((spelling (if (or (eqv? char quote-char) (eqv? char escape-char))
                               char
                               (and rename (rename char)))))
             (when spelling (write-char (or escape-char quote-char) port))
             (write-char (or spelling char) port)))
         text)
        (get-output-string port)))

    (define-syntax define-escaper
      (syntax-rules ()
        ((_ (name argument ... quote-char escape-char rename) body ...)
         (define name
           (case-lambda
             ((argument ...) (name argument ... #\" #\\ #f))
             ((argument ... quote-char) (name argument ... quote-char #\\ #f))
             ((argument ... quote-char escape-char) (name argument ... quote-char escape-char #f))
             ((argument ... quote-char escape-char rename)
              (check-escapes 'name quote-char escape-char rename)
              body ...))))))

    ;; Gives a formatter that puts `escape-char` before each quote or escape character, or doubles
    ;; quotes if that is #f. `rename` may give other characters a spelling after the escape.
    (define-escaper (escaped text quote-char escape-char rename)
      (call-with-output text (lambda (text) (with-escapes text quote-char escape-char rename))))

    ;; Like `escaped` between quotes, if the text has a quote, an escape or a character that passes
    ;; the test. Other text is output as it is.
    (define-escaper (maybe-escaped text test quote-char escape-char rename)
      (check-procedure 'maybe-escaped test)
      (call-with-output text
        (lambda (text)
          (if (string-any (lambda (char)
                            (or (eqv? char quote-char) (eqv? char escape-char) (test char)))
                          text)
              (each quote-char (with-escapes text quote-char escape-char rename) quote-char)
              text))))))
