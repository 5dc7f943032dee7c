;;; SRFI 115.
;;; Stress interval: 2000
(import (scheme base) (srfi 14) (srfi 115) (only (scheme regex) regexp?) (examples))

(define (parts match) (and match (regexp-match->list match)))
(define (search . arguments) (parts (apply regexp-search arguments)))
(define (whole . arguments) (parts (apply regexp-matches arguments)))

(examples
 (search '(: ($ (+ alpha)) "=" ($ (* num)) (? ($ "!"))) "so x=12;")
 (search "b" "abcb" 2) (search '(: bos "b" eos) "abc" 1 2) (whole '(* "ab") "aba")
 (search '(or "a" "ab" "abc") "xabcd") (search '(: "<" (*? any) ">") "<a><b>")
 (whole '(: ($ (?? "a")) ($ (**? 1 3 "a")) ($ (* "a"))) "aaa")
 (map (lambda (text) (regexp-matches? '(: (= 2 "a") (** 1 2 "b") (>= 1 "c")) text))
      '("aabc" "abc" "aabbbc" "aabbcc"))
 (whole '(* ($ (or "a" "b"))) "ab") (whole '(* (* "a")) "aa") (whole '(+ (? "a")) "")
 (whole '(: ($ "a") (w/nocapture ($ "b")) ($ "c")) "abc")
 (regexp-extract '(+ (- (/ "az") ("aeiou"))) "strength and beauty")
 (regexp-extract '(& alnum (~ lower (char-set "1"))) "aB1C2") (search '(or) "a")
 (regexp-extract `(+ ,(char-set #\x #\y)) "axyb")
 (map (lambda (class) (apply string-append (regexp-extract class "aÄǅ1٣ ,+\tF")))
      '(lower upper title alpha num punct symbol graph space print cntrl xdigit ascii nonl))
 (regexp-extract '(w/ascii (+ alpha)) "naïve") (whole '(w/ascii (w/unicode alpha)) "ï")
 (whole '(w/nocase "ΟΔΟΣ" (w/case "a")) "οδοςa") (whole '(w/nocase (~ ("Aab"))) "B")
 (whole '(w/nocase (/ "ak") upper) "\x212A;z") (whole '(w/ascii (w/nocase "k")) "\x212A;")
 (regexp-extract '(: bol (+ nonl) eol) "a\r\nb\rc\n") (regexp-extract 'word "it's a_b")
 (search '(word "cat") "concat cats") (search '(: nwb "a" eow) "a ba")
 (regexp-extract '(word+ (/ "az")) "ab C1 de")
 (map string-length
      (regexp-extract 'grapheme (string-append "e\x301;\r\n\x1112;\x1161;\x11AB;"
                                               "\x1F1E6;\x1F1FA;\x1F1F3;\x1F1FF;"
                                               "\x1F469;\x1F3FD;\x200D;\x1F680;")))
 (search '(: bog "\x301;") "e\x301;") (search '(: "e" eog) "e\x301;")
 (regexp-extract '(: (look-behind "$") (+ num) (neg-look-ahead (or num "%"))) "$12 $34% 56")
 (search '(: (neg-look-behind "a" (* "b")) "c" (look-ahead ($ (+ num)))) "abbc1 bc23")
 (search '(: ($ (+ alpha)) " " (backref 1) eow) "it is is so")
 (whole '(: (-> quote ("'\"")) (*? any) (w/nocase (backref quote))) "'a\"b'"))

(define date (rx (-> year (= 4 num)) "-" (or (-> part ,(regexp '(+ num))) (-> part (+ alpha)))))
(define match (regexp-search date "in 1999-May"))

(examples
 (list (regexp? date) (regexp? "a") (regexp-match? match) (regexp-match-count match))
 (list (regexp-match-submatch match 'part) (regexp-match-submatch match 2)
       (regexp-match-submatch-start match 'year) (regexp-match-submatch-end match 0))
 (whole (regexp->sre date) "2000-01")
 (char-set->sre (char-set #\a #\b #\c #\x))
 (map valid-sre? '((* "a") (= "a") (** 2 1 "a") (/ "a") (~ "ab") (backref 1) nonsense (: . 1)))
 (regexp-fold '(+ num) (lambda (i m text seed) (cons i seed)) '() "a1b22c"
              (lambda (i m text seed) (reverse (cons i seed))))
 (regexp-split '(* (",;")) "a,;b,") (regexp-split "," "a,b,c" 2)
 (regexp-partition '(+ num) "1a22") (regexp-partition '(+ num) "")
 (regexp-replace '(: ($ alpha) ($ num)) "-a1-b2-" '(2 1 "<" pre post ">"))
 (regexp-replace "a" "a a a" "b" 0 #f 1) (regexp-replace "a" "xax" "b" 1 2 1)
 (regexp-replace-all '(* "x") "axb" "-")
 (regexp-replace-all 'num "1 2" (lambda (m) (string-append "#" (regexp-match-submatch m 0))))
 (regexp '(* nonsense)) (regexp '(= 2000 (= 2000 "a"))) (regexp-match-submatch match 'day)
 (regexp-search "a" "abc" 4) (regexp-replace "a" "a" 1.5))

;; Each of these takes quadratic time or worse in a simpler matcher.
(define long (make-string 20000 #\a))

(examples
 (search '(: (* (* "a")) "b") long)
 (length (regexp-extract '(or "a" (: (* any) "z")) long))
 (length (regexp-extract '(: "a" (look-ahead (* "a") eos)) long))
 (length (regexp-extract '(: (look-behind bos (* "a")) "a") long)))
