;; Strings built and changed with characters at UTF-8 width boundaries keep their length and
;; contents.
(import (scheme base) (examples))

(define (codes s) (map char->integer (string->list s)))

(for-cases (n #x7f #x80 #xff #x100 #x7ff #x800 #xfffd #x10000 #x1f600)
  (let* ((c (integer->char n))
         (filled (make-string 3 c))
         (bytes (string->utf8 filled))
         (edited (string-copy "abc")))
    (string-set! edited 1 c)
    (string-set! filled 0 #\a)
    (show (bytevector-length bytes) (codes (utf8->string bytes))
          (codes edited) (codes filled))))

;; Overlapping copies of mixed-width text, in both directions.
(define (mixed) (string #\a #\xe9 #\x20ac #\x1f600 #\z))
(show (let ((s (mixed))) (string-copy! s 1 s 0 4) (codes s)))
(show (let ((s (mixed))) (string-copy! s 0 s 2) (codes s)))
(show (let ((s (mixed))) (string-fill! s #\x80 2 4) (codes s)))
(show (bytevector-length (string->utf8 (mixed) 1 3)))
