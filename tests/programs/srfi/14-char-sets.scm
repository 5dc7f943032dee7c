; Every name of SRFI 14.
(import (scheme base) (scheme write) (srfi 14) (only (scheme charset) char-set:letter) (examples))

(define-syntax show-sets
  (syntax-rules () ((_ expression ...) (show-as char-set->string expression ...))))
(define (set text) (string->char-set text))
(define (vowel? c) (and (memv c '(#\a #\e #\i #\o #\u)) c))

(show (char-set? (char-set)) (char-set? "a") (char-set=) (char-set<=) (char-set= (set "a")))
(show (char-set= (set "abc") (char-set #\c #\a #\b #\a) (set "cba"))
      (char-set= (set "ab") (set "a"))
      (char-set<= (set "a") (set "ac") (set "abc")) (char-set<= (set "ad") (set "abc")))
(show (= (char-set-hash (set "ab")) (char-set-hash (set "ba")))
      (< -1 (char-set-hash (set "xyz") 7) 7))

(let ((s (set "abz")))
  (let loop ((cursor (char-set-cursor s)) (chars '()))
    (if (end-of-char-set? cursor)
        (show chars)
        (let ((char (char-set-ref s cursor)))
          (loop (char-set-cursor-next s cursor) (cons char chars))))))
(show (char-set-fold cons '() (set "bca")) (char-set-size (set "hello"))
      (char-set-count vowel? char-set:ascii) (char-set-contains? (set "bd") #\c)
      (length (char-set->list (set "zλ"))))
(char-set-for-each write (set "ba"))
(show (char-set-every vowel? (set "ae")) (char-set-every vowel? (set "ab"))
      (char-set-every not (set ""))
      (char-set-any vowel? (set "bez")) (char-set-any vowel? (set "bc")))

(show-sets (char-set-unfold null? car cdr '(#\b #\a))
           (char-set-unfold null? car cdr '(#\b) (set "z"))
           (char-set-unfold! null? car cdr '(#\b) (set "y")) (char-set-copy (set "ab"))
           (char-set-map (lambda (c) (if (vowel? c) #\* c)) (set "abe")))
(show-sets (list->char-set '(#\b #\a)) (list->char-set '(#\b) (set "c"))
           (list->char-set! '(#\b) (set "d"))
           (string->char-set "b" (set "c")) (string->char-set! "b" (set "d"))
           (->char-set #\x) (->char-set "yx") (->char-set (set "z")))
(show-sets (char-set-filter vowel? char-set:ascii) (char-set-filter vowel? (set "ab") (set "z"))
           (char-set-filter! vowel? (set "be") (set "z")) (ucs-range->char-set 97 100)
           (ucs-range->char-set 97 97 #t) (ucs-range->char-set 97 99 #t (set "1"))
           (ucs-range->char-set! 97 99 #f (set "c")))
(show (char-set-size (ucs-range->char-set #xD7FE #xE001)) (char-set-size char-set:full)
      (char-set= (char-set-complement char-set:empty) char-set:full)
      (char-set-contains? (char-set-complement! (set "a")) #\x10FFFF))

(show-sets (char-set-adjoin (set "b") #\a #\c) (char-set-adjoin! (set "b") #\b)
           (char-set-delete (set "abc") #\b #\z) (char-set-delete! (set "abc") #\a))
(for-cases (combine char-set-union char-set-intersection char-set-difference char-set-xor
                    char-set-union! char-set-intersection! char-set-difference! char-set-xor!)
  (show-sets (combine (set "abcx")) (combine (set "abcx") (set "bcd") (set "cez"))))
(show (map char-set-size (list (char-set-union) (char-set-xor) (char-set-intersection))))
(examples-with (lambda (part) (write (char-set->string part)))
  (char-set-diff+intersection (set "abcd") (set "bx") (set "d"))
  (char-set-diff+intersection! (set "abcd") (set "bx")))

; Each standard set: its size within ASCII, and which of some other characters it has.
(for-cases (standard char-set:lower-case char-set:upper-case char-set:title-case char-set:letter
                     char-set:digit char-set:letter+digit char-set:graphic char-set:printing
                     char-set:whitespace char-set:iso-control char-set:punctuation char-set:symbol
                     char-set:hex-digit char-set:blank)
  (let ((others (string->list "éΛǅ中\x664;«€\x3000;\x2028;\x85;\xE000;")))
    (show (char-set-size (char-set-intersection standard char-set:ascii))
          (map char->integer
               (char-set->list (char-set-intersection standard (list->char-set others))))
          (map (lambda (c) (if (char-set-contains? standard c) 1 0)) others))))
