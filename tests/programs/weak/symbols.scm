;; A symbol made at run time is an object that can die, and is a symbol like any other till then.
(import (scheme base) (scheme read) (scheme eval) (srfi 69) (brolga weak) (examples))

(define (made number) (string->symbol (string-append "made-" (number->string number))))
(define (churn) (do ((i 1000 (+ i 1))) ((= i 3000) (collect)) (made i)))
(define (classify value)
  (case value
    ((red green blue cyan magenta yellow) 'colour)
    (else (if (symbol? value) 'other-symbol 'no-symbol))))

(define first (made 1))
(define weak (list (weak-cons first '()) (weak-cons (made 2) '())))
(churn)
(report "a held symbol keeps its identity" (eq? first (made 1)) (symbol=? first (made 1)))
(report "only the other has died" weak)
(report "its name can be used again" (made 2) (symbol->string (made 2)))
(report "read finds it" (eq? first (read (open-input-string "made-1"))))
(report "case" (map classify (list (string->symbol "green") first "made-1" 1.5e300 '(1))))
(report "odd names" (map string->symbol (list "" "two words" "λ" (make-string 17 #\x))))

(define-record-type holder (make-holder name) holder? (name holder-name set-holder-name!))
(define old (make-holder 'red))
(define (remembering symbol) (lambda () symbol))
(collect)
(set-holder-name! old (made 3))
(define closure (remembering (made 4)))
(let ((local (made 5)))
  (churn)
  (report "in a field, a closure and a frame" (holder-name old) (closure) local))

(define hashes (list (hash (made 6)) (hash-by-identity (made 6))))
(churn)
(report "hashes outlive the symbol"
        (equal? hashes (list (hash (made 6)) (hash-by-identity (made 6)))))

(define environment-of-base (environment '(scheme base)))
(define quoting (eval `(lambda () '(,(made 7))) environment-of-base))
(define instance
  (eval `(let () (define-record-type ,(made 8) (make ,(made 9)) is? (,(made 9) get)) (make 0))
        environment-of-base))
(churn)
(report "in evaluated code" (eq? (car (quoting)) (made 7)) instance)
