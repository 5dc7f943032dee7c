;;; Splits text into words: runs of letters in any script, with apostrophes inside them.

(define-library (text words)
  (import (scheme base) (scheme char))
  (export for-each-word)
  (begin
    (define (letter? x)
      (and (char? x) (char-alphabetic? x)))

    ;; Calls `visit` with each word of the port, in lower case.
    (define (for-each-word visit port)
      (let scan ((letters '()))
        (let ((next (read-char port)))
          (cond ((or (letter? next)
                     (and (eqv? next #\') (pair? letters) (letter? (peek-char port))))
                 (scan (cons next letters)))
                (else
                 (when (pair? letters)
                   (visit (string-downcase (list->string (reverse letters)))))
                 (unless (eof-object? next) (scan '())))))))))
