;;; SRFI 28: `format`, with the directives ~a, ~s, ~% and ~~.

(define-library (srfi 28)
  (import (scheme base)
          (scheme write)
          (brolga internal arguments))
  (export format)
  (begin
    ;; (format [destination] template argument ...): Gives the template with each ~a replaced as by
    ;; `display`, ~s as by `write`, ~% by a newline and ~~ by a tilde. The destination is a port to
    ;; write to, #t for the current port, or #f.
    (define (format first . rest)
      (cond ((not (and (pair? rest) (or (boolean? first) (output-port? first))))
             (fill-in first rest))
            ((not first) (fill-in (car rest) (cdr rest)))
            (else (write-string (fill-in (car rest) (cdr rest))
                                (if (eq? first #t) (current-output-port) first)))))

    (define (fill-in template items)
      (check 'format string? "a string" template)
      (let ((out (open-output-string)) (end (string-length template)))
        (define (copy-from i items)
          (cond ((= i end) (get-output-string out))
                ((char=? (string-ref template i) #\~)
                 (copy-from (+ i 2) (obey (and (< (+ i 1) end) (string-ref template (+ i 1))) items)))
                (else (write-char (string-ref template i) out)
                      (copy-from (+ i 1) items))))
        ;; Gives the items that are left.
        (define (obey directive items)
          (case directive
            ((#\a #\A) (print-first display items))
            ((#\s #\S) (print-first write items))
            ((#\%) (newline out) items)
            ((#\~) (write-char #\~ out) items)
            (else (error "format: expected a, s, % or ~ after each ~ in" template))))
        (define (print-first print items)
          (when (null? items) (error "format: too few values for" template))
          (print (car items) out)
          (cdr items))
        (copy-from 0 items)))))
