; Every procedure on characters, on both sides of the ASCII fast paths.
(import (scheme base) (scheme char) (examples))

(define (ascii-where keep?)
  (do ((code 127 (- code 1))
       (chars '() (if (keep? (integer->char code)) (cons (integer->char code) chars) chars)))
      ((< code 0) (list->string chars))))
(define (codes s) (map char->integer (string->list s)))

(show (char? #\a) (char? "a") (char->integer #\x10FFFF) (integer->char 955))
(for-cases (compare char=? char<? char>? char<=? char>=? char-ci=? char-ci<? char-ci>? char-ci<=?
                    char-ci>=?)
  (show (compare #\a #\a) (compare #\a #\b) (compare #\λ #\b) (compare #\a #\B)
        (compare #\a #\b #\b) (compare #\c #\b #\a) (compare #\Σ #\σ #\σ #\Σ)))
(show (char=? #\a #\a) (char<? #\a #\b) (char>? #\a #\b) (char<=? #\b #\a) (char>=? #\b #\b))

(show (ascii-where char-alphabetic?))
(show (ascii-where char-upper-case?) (ascii-where char-lower-case?))
(show (ascii-where char-numeric?) (ascii-where digit-value) (codes (ascii-where char-whitespace?)))
(for-cases (test? char-alphabetic? char-numeric? char-whitespace? char-upper-case?
                  char-lower-case?)
  (show (map test? '(#\é #\Λ #\中 #\x664 #\x3000 #\xA0 #\€))))
(show (map digit-value '(#\0 #\9 #\a #\x664 #\xAE6 #\xEA6 #\½ #\x1D7D8 #\x1D7FF)))

(show (string-map char-upcase "@AZ[`az{éßςÿᾳ"))
(show (string-map char-downcase "@AZ[`az{ÉΣẞİǅ"))
(show (string-map char-foldcase "@AZ[`az{ÉΣςßẞıİſµꭰ"))
