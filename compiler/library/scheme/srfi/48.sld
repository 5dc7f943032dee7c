;;; SRFI 48: `format` with numbers in fixed widths, pretty-printing and indirection.

(define-library (srfi 48)
  (import (scheme base)
          (scheme char)
          (scheme complex)
          (scheme inexact)
          (scheme write)
          (only (brolga internal primitives) %at-line-start?)
          (only (srfi 13) string-delete)
          (brolga internal arguments)
          (brolga internal printing decimals)
          (only (brolga internal chez pretty-print) pp check-text-output))
  (export format)
  (begin
    ;; (format [destination] template argument ...): Gives the template with its directives filled
    ;; in from the arguments; (format "~h") lists them. The destination is a port to write to, #t
    ;; for the current port, or #f.
    (define (format destination . arguments)
      (cond ((or (string? destination) (null? arguments)) (filled-in destination arguments #f))
            ((not destination) (filled-in (car arguments) (cdr arguments) #f))
            (else (let ((port (if (eq? destination #t) (current-output-port) destination)))
                    (check-text-output 'format port)
                    (write-string (filled-in (car arguments) (cdr arguments) (%at-line-start? port))
                                  port)))))

    ;; `fresh?` tells whether the text is known to start a line.
    (define (filled-in template arguments fresh?)
      (let ((port (open-output-string))
            (lead (if fresh? "\n" " ")))
        (write-string lead port)
        (fill-in port template arguments)
        (string-copy (get-output-string port) (string-length lead))))

    (define (fill-in port template arguments)
      (define position 0)
      (define (fail fault) (error (string-append "format: " fault " in the template") template))
      (define (peek)
        (if (< position (string-length template))
            (string-ref template position)
            (fail "a directive is cut short")))
      (define (next-char!) (let ((char (peek))) (set! position (+ position 1)) char))

      (define (take! acceptable? expected)
        (when (null? arguments) (fail "too few arguments"))
        (let ((x (car arguments)))
          (set! arguments (cdr arguments))
          (check 'format acceptable? expected x)
          x))
      (define (take-any!) (take! (lambda (x) #t) "anything"))

      (define (read-count)
        (let loop ((count #f))
          (cond ((not (char<=? #\0 (peek) #\9)) count)
                ((and count (> count 100000)) (fail "a width is too great"))
                (else (loop (+ (* (or count 0) 10) (digit-value (next-char!))))))))

      (define (obey)
        (define (in-radix radix)
          (write-string (number->string (take! number? "a number") radix) port))
        (let* ((width (read-count))
               (places (and width (char=? (peek) #\,) (next-char!) (or (read-count) 0)))
               (letter (char-downcase (next-char!))))
          (when (and width (not (char=? letter #\f))) (fail "only ~F takes a width"))
          (case letter
            ((#\a) (display (take-any!) port))
            ((#\s) (write (take-any!) port))
            ((#\w) (write-shared (take-any!) port))
            ((#\y) (pp (take-any!) port))
            ((#\d) (in-radix 10))
            ((#\x) (in-radix 16))
            ((#\o) (in-radix 8))
            ((#\b) (in-radix 2))
            ((#\c) (write-char (take! char? "a character") port))
            ((#\? #\k) (let ((inner (take! string? "a template")))
                         (fill-in port inner (take! list? "a list"))))
            ((#\f) (let ((x (take! (lambda (x) (or (number? x) (string? x)))
                                   "a number or a string")))
                     (write-string (pad-left (fixed-text x places) (or width 0) #\space) port)))
            ((#\~) (write-char #\~ port))
            ((#\t) (write-char #\tab port))
            ((#\_) (write-char #\space port))
            ((#\%) (newline port))
            ((#\&) (unless (%at-line-start? port) (newline port)))
            ((#\h) (write-string help port))
            (else (fail (string-append "~" (string letter) " is not a directive"))))))

      (check 'format string? "a template string" template)
      (do () ((= position (string-length template)))
        (let ((char (next-char!)))
          (if (char=? char #\~) (obey) (write-char char port))))
      (unless (null? arguments) (fail "too many arguments")))

    (define (fixed-text x places)
      (cond ((string? x) x)
            ((not places) (if (and (real? x) (finite? x))
                              (string-delete #\+ (number->string x))
                              (number->string x)))
            ((real? x) (real-text (inexact x) places))
            (else (let ((imaginary (fixed-text (imag-part x) places)))
                    (string-append (fixed-text (real-part x) places)
                                   (if (memv (string-ref imaginary 0) '(#\+ #\-)) "" "+")
                                   imaginary
                                   "i")))))

    ;; The number is rounded as it is written, with a tie going to the even digit. It has an
    ;; exponent if it is very large or very small.
    (define (real-text x places)
      (define (text-with exponent)
        (let-values (((whole fraction)
                      (split-digits (number->string (round (* (intended-value (abs x))
                                                              (expt 10 (- places exponent)))))
                                    places)))
          (cond ((= exponent 0) (string-append whole "." fraction))
                ((string=? whole "10") (text-with (+ exponent 1)))
                (else (string-append whole "." fraction "e" (number->string exponent))))))
      (if (finite? x)
          (let ((exponent (decimal-exponent x)))
            (string-append (if (minus? x) "-" "") (text-with (if (< -4 exponent 10) 0 exponent))))
          (number->string x)))

    (define help
      "(format [destination] template argument ...), where a destination is a port, #t or #f
Directives may be in either case. The text is Unicode, and is written as UTF-8.
~A      an argument, as by display
~S      an argument, as by write
~W      an argument, as by write-shared
~Y      an argument, pretty-printed
~D      a number in decimal
~X      a number in hexadecimal
~O      a number in octal
~B      a number in binary
~w,dF   a number or string in at least w columns, with d digits after the point
~C      a character
~?      a template, filled in from the list that follows it
~K      the same as ~?
~~      a tilde
~T      a tab
~_      a space
~%      a newline
~&      a newline, unless one is known to have just been written
~H      this help
")))
