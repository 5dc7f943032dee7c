; read: what it builds, what it leaves in the port, and its errors. Its syntax is the compiler's.
; Stress interval: 100000
(import (scheme base) (scheme read) (examples))

(define (parse text) (read (open-input-string text)))

(show (parse "(#t #\\λ \"s\\n\" sym 1 -2.5 1/3 100000000000000000000 #(a) #u8(1) [b . c] `(,d))"))
(show (eq? (parse "car") 'car) (eof-object? (parse " ; only a comment")))
(let ((in (open-input-string "abc(1)x #!fold-case Y Z #;skipped \"s\"rest")))
  (show (read in) (read-char in) (read-string 2 in) (read in) (read in) (read in) (read in)
        (read-line in)))

(let ((x (parse "(#0=(1) #0# #1=#(#1# #2=(a . #2#)) #3=(#4=#3# #4#))")))
  (show x (eq? (car x) (cadr x))))

(let ((deep (parse (string-append (make-string 1000000 #\() (make-string 1000000 #\))))))
  (do ((x deep (car x)) (depth 1 (+ depth 1))) ((null? x) (show depth))))

(for-cases (text "\n(a\n(b)\n" ")" "(1\n . )" "\"open" "#1#")
  (show (guard (e ((read-error? e) (error-object-message e))) (parse text))))

; Standard input starts with a byte-order mark, and carries bytes too.
(show (read) (read-line) (peek-char) (char-ready?) (read-string 2) (read-u8) (peek-u8) (u8-ready?))
(show (read-bytevector 2) (read-bytevector! (make-bytevector 9)) (eof-object? (read)))
(write-u8 65)
(write-bytevector #u8(66 10))
