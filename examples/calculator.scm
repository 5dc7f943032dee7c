;;; An interpreter for a calculator language with exact arithmetic, variables and functions.
;;; It reads one statement a line:
;;;
;;;     $ brolga examples/calculator.scm
;;;     fact(n) = if n < 2 then 1 else n * fact(n - 1)
;;;     fact(25) / 2^30
;;;     3698160658676859375/256
;;;
;;; A line goes from characters to tokens, to a tree, to a closure, which is then called.

(import (scheme base) (scheme char) (scheme cxr) (scheme inexact) (scheme write)
        (only (srfi 1) every list-index span))

;;; Tokens: numbers, symbols for names, and characters for everything else.

(define (tokenize chars)
  (define (run belongs? convert)
    (let-values (((taken rest) (span belongs? chars)))
      (cons (convert (list->string taken)) (tokenize rest))))
  (define (numeral? c) (or (char-numeric? c) (char=? c #\.)))
  (cond ((or (null? chars) (char=? (car chars) #\#)) '())
        ((char-whitespace? (car chars)) (tokenize (cdr chars)))
        ((numeral? (car chars))
         (run numeral? (lambda (text) (or (string->number text) (error "not a number:" text)))))
        ((char-alphabetic? (car chars))
         (run (lambda (c) (or (char-alphabetic? c) (char-numeric? c))) string->symbol))
        (else (cons (car chars) (tokenize (cdr chars))))))

;;; Trees: a number, a name, (if TEST THEN ELSE), (call NAME ARGUMENT ...) or (OPERATOR LEFT RIGHT).

;; How tightly each operator holds its left and right operands, and what it does.
(define operators
  (let ((test (lambda (holds?) (lambda (a b) (if (holds? a b) 1 0)))))
    `((#\= 1 0 #f)
      (#\< 2 2 ,(test <)) (#\> 2 2 ,(test >))
      (#\+ 3 3 ,+) (#\- 3 3 ,-)
      (#\* 4 4 ,*) (#\/ 4 4 ,/) (#\% 4 4 ,modulo)
      (#\^ 6 5 ,expt))))
(define negation-strength 5)

(define (parse tokens)
  (define (peek) (if (null? tokens) 'end-of-line (car tokens)))
  (define (accept token)
    (and (eqv? (peek) token) (begin (set! tokens (cdr tokens)) #t)))
  (define (expect token)
    (unless (accept token) (error "expected" token 'before (peek))))

  (define (expression strength)
    (let extend ((left (operand)))
      (let ((operator (assv (peek) operators)))
        (if (and operator (> (cadr operator) strength) (accept (car operator)))
            (extend (list (car operator) left (expression (caddr operator))))
            left))))

  (define (expression-before token)
    (let ((tree (expression 0)))
      (expect token)
      tree))

  (define (arguments)
    (let ((first (expression 0)))
      (cons first (if (accept #\,) (arguments) (begin (expect #\)) '())))))

  (define (operand)
    (let ((token (peek)))
      (cond ((accept #\() (expression-before #\)))
            ((accept #\-) (list #\- 0 (expression negation-strength)))
            ((accept 'if)
             (let* ((test (expression-before 'then)) (consequent (expression-before 'else)))
               (list 'if test consequent (expression 0))))
            ((or (null? tokens) (char? token)) (error "expected a value before" token))
            (else (accept token)
                  (if (and (symbol? token) (accept #\()) `(call ,token ,@(arguments)) token)))))

  (let ((tree (expression 0)))
    (if (null? tokens) tree (error "unexpected" (peek)))))

;;; Closures: each takes the list of the enclosing function's arguments.

(define globals
  `((pi . ,(acos -1)) (sqrt . ,sqrt) (sin . ,sin) (cos . ,cos) (exp . ,exp) (log . ,log)
    (abs . ,abs) (floor . ,floor) (gcd . ,gcd) (min . ,min) (max . ,max) (float . ,inexact)))

(define (global name wanted? kind)
  (let ((entry (assq name globals)))
    (if (and entry (wanted? (cdr entry))) (cdr entry) (error kind name))))

(define (compile tree parameters)
  (define (compile-all trees) (map (lambda (tree) (compile tree parameters)) trees))
  (cond ((number? tree) (lambda (frame) tree))
        ((list-index (lambda (name) (eq? name tree)) parameters)
         => (lambda (index) (lambda (frame) (list-ref frame index))))
        ((symbol? tree) (lambda (frame) (global tree number? "no such variable:")))
        (else
         (case (car tree)
           ((if) (let-values (((test consequent alternative) (apply values (compile-all (cdr tree)))))
                   (lambda (frame) (if (zero? (test frame)) (alternative frame) (consequent frame)))))
           ((call) (let ((arguments (compile-all (cddr tree))))
                     (lambda (frame)
                       (apply (global (cadr tree) procedure? "no such function:")
                              (map (lambda (argument) (argument frame)) arguments)))))
           ((#\=) (error "a definition must be a whole line"))
           (else (let-values (((left right) (apply values (compile-all (cdr tree))))
                              ((operate) (cadddr (assv (car tree) operators))))
                   (lambda (frame) (operate (left frame) (right frame)))))))))

(define (evaluate tree) ((compile tree '()) '()))

(define (define! target tree)
  (define (bind! name value) (set! globals (cons (cons name value) globals)))
  (cond ((symbol? target) (bind! target (evaluate tree)))
        ((and (pair? target) (eq? (car target) 'call) (every symbol? (cdr target)))
         (let ((name (cadr target)) (parameters (cddr target)))
           (let ((body (compile tree parameters)))
             (bind! name (lambda frame
                           (if (= (length frame) (length parameters))
                               (body frame)
                               (error "wrong number of arguments for" name)))))))
        (else (error "only a name or a function can be defined"))))

(define (print first . rest)
  (display first)
  (for-each (lambda (part) (display " ") (display part)) rest)
  (newline)
  (flush-output-port))

(do ((line (read-line) (read-line)))
    ((eof-object? line))
  (guard (problem ((error-object? problem)
                   (apply print "error:" (error-object-message problem) (error-object-irritants problem))))
    (let* ((tokens (tokenize (string->list line))) (tree (and (pair? tokens) (parse tokens))))
      (cond ((and (pair? tree) (eqv? (car tree) #\=)) (define! (cadr tree) (caddr tree)))
            (tree (print (evaluate tree)))))))
