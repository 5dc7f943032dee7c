;; write escapes any symbol that would otherwise read back as something else.
(import (scheme base) (scheme write) (scheme read) (examples))

(define (written x)
  (let ((p (open-output-string))) (write x p) (get-output-string p)))
(define (survives? name)
  (let* ((datum (list 'before (string->symbol name) 'after))
         (back (guard (e (#t #f)) (read (open-input-string (written datum))))))
    (equal? back datum)))

(show (map survives? '("7" "-15" "+3" "1/2" ".5" "2e3")))
(show (map survives? '("-inf.0" "+nan.0" "+i" "-i")))
(show (map survives? '("" "." ".." "..." "+" "-" "->x" "+a")))
(show (map survives? '("two words" "tab\there" "line\nbreak" "(" "a)b" "a;b")))
(show (map survives? '("#t" "#foo" "'x" ",y" "`z" "\"s\"")))
(show (map survives? '("|" "a|b" "back\\slash" "MixedCase" "\x3bb;")))

(define (name-read text) (symbol->string (read (open-input-string text))))
(show (map name-read '("||" "|a b|" "|\\x41;\\x62;|" "|12|" "|.|")))
(show (map char->integer (string->list (name-read "|\\|\\t\\n|"))))
