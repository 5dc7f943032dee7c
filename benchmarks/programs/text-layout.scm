;;; Splits text into words through string ports, recases them and fills lines.
(import (scheme base) (scheme read) (scheme write) (scheme char))

(define seed 1)
(define (random-below bound)
  (set! seed (modulo (* seed 16807) 2147483647))
  (modulo seed bound))

(define text
  (let ((port (open-output-string)))
    (do ((words 0 (+ words 1))) ((= words 40000) (get-output-string port))
      (do ((letters (+ 1 (random-below 9)) (- letters 1))) ((= letters 0))
        (write-char (integer->char (+ 97 (random-below 26))) port))
      (write-char (if (= 0 (random-below 12)) #\newline #\space) port))))

(define (split line)
  (let loop ((end (string-length line)) (i (- (string-length line) 1)) (words '()))
    (cond ((and (>= i 0) (char-alphabetic? (string-ref line i))) (loop end (- i 1) words))
          ((< i -1) words)
          (else (loop i (- i 1) (if (< (+ i 1) end)
                                    (cons (substring line (+ i 1) end) words)
                                    words))))))

(define (capitalise word)
  (string-append (string (char-upcase (string-ref word 0)))
                 (substring word 1 (string-length word))))

(define (fill words width port)
  (let loop ((words words) (column 0))
    (cond ((null? words) (newline port))
          ((and (> column 0) (> (+ column (string-length (car words))) width))
           (newline port)
           (loop words 0))
          (else
           (write-string (if (string<? (car words) "m") (capitalise (car words)) (car words)) port)
           (write-char #\space port)
           (loop (cdr words) (+ column (string-length (car words)) 1))))))

(define (reflow width)
  (let ((in (open-input-string text)) (out (open-output-string)))
    (do ((line (read-line in) (read-line in))) ((eof-object? line) (get-output-string out))
      (fill (split line) width out))))

(write (do ((width (read) (- width 1))
            (total 0 (+ total (string-length (reflow (+ width 10))))))
           ((= width 0) total)))
(newline)
