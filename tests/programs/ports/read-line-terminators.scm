;; read-line ends a line at LF, CR or CR LF and returns an eof object only when nothing is left.
(import (scheme base) (examples))

(define (lines text)
  (let ((p (open-input-string text)))
    (let loop ((acc '()))
      (let ((line (read-line p)))
        (if (eof-object? line) (reverse acc) (loop (cons line acc)))))))
(define (lengths text) (map string-length (lines text)))

(show (lines ""))
(show (lines "\n"))
(show (lines "red\ngreen"))
(show (lengths "red\r\ngreen\r\n"))
(show (lengths "red\rgreen\r"))
(show (lengths "a\r\rbb\n\rccc\r\n\r\n"))

;; The character after a lone CR is still there for the next reader.
(show (let ((p (open-input-string "x\ry"))) (read-line p) (eqv? (read-char p) #\y)))

;; CR LF placed across likely buffer edges counts as one ending.
(show (map (lambda (n) (lengths (string-append (make-string n #\.) "\r\nend")))
           '(1023 4095 8191)))
