;; Explicit and implicit renaming, `define-macro`, and syntax parameters (SRFI 139).
(import (scheme base) (scheme cxr) (brolga syntax) (srfi 139) (examples))

(define-syntax er-swap!
  (er-macro-transformer
   (lambda (form rename compare)
     (let ((a (cadr form)) (b (caddr form)))
       `(,(rename 'let) ((,(rename 'tmp) ,a))
         (,(rename 'set!) ,a ,b)
         (,(rename 'set!) ,b ,(rename 'tmp)))))))
(define-syntax ir-swap!
  (ir-macro-transformer
   (lambda (form inject compare)
     (let ((a (cadr form)) (b (caddr form)))
       `(let ((tmp ,a)) (set! ,a ,b) (set! ,b tmp))))))
(define-macro (plain-swap! a b)
  (let ((held (gensym)))
    `(let ((,held ,a)) (set! ,a ,b) (set! ,b ,held))))
(report "explicit" (let ((tmp 1) (let 2)) (er-swap! tmp let) (list tmp let)))
(report "implicit" (let ((tmp 1) (let 2)) (ir-swap! tmp let) (list tmp let)))
(report "define-macro" (let ((held 1) (other 2)) (plain-swap! held other) (list held other)))

(define-syntax through
  (syntax-rules () ((_ swap! x) (let ((tmp 'theirs)) (swap! tmp x) (list tmp x)))))
(report "two variables of one name"
        (map (lambda (try) (try 'mine))
             (list (lambda (tmp) (through er-swap! tmp))
                   (lambda (tmp) (through ir-swap! tmp))
                   (lambda (tmp) (through plain-swap! tmp)))))

(define-syntax er-else?
  (er-macro-transformer (lambda (form rename compare) (compare (cadr form) (rename 'else)))))
(define-syntax ir-else?
  (ir-macro-transformer (lambda (form inject compare) (compare (cadr form) 'else))))
(show (er-else? else) (ir-else? else) (er-else? 1)
      (let ((else 1)) (or (er-else? else) (ir-else? else))))

(define-syntax er-aif
  (er-macro-transformer
   (lambda (form rename compare)
     `(,(rename 'let) ((it ,(cadr form))) (,(rename 'if) it ,@(cddr form))))))
(define-syntax ir-aif
  (ir-macro-transformer
   (lambda (form inject compare)
     `(let ((,(inject 'it) ,(cadr form))) (if ,(inject 'it) ,@(cddr form))))))
(define-macro plain-aif (lambda (test . arms) `(let ((it ,test)) (if it ,@arms))))
(report "capture on purpose" (list (er-aif 1 it 0) (ir-aif 2 it 0) (plain-aif 3 it 0)))

(define-syntax name-of
  (ir-macro-transformer
   (lambda (form inject compare)
     (and (symbol? (cadr form)) (eq? (strip-syntax (cadr form)) 'this)
          (symbol->string (cadr form))))))
(report "names" (name-of this))

(define-macro (choose . clauses)
  (cond ((null? clauses) (if #f #f))
        ((eq? (caar clauses) 'else) (cadar clauses))
        (else `(if ,(caar clauses) ,(cadar clauses) (choose ,@(cdr clauses))))))
(define-syntax unless-zero
  (syntax-rules () ((_ n e) (choose ((zero? n) (choose (else e))) (else 'other)))))
(report "a keyword from a template"
        (list (unless-zero 0 (cond (else 'zero))) (unless-zero 1 (cond (else 0)))))

(define-syntax-parameter return
  (syntax-rules () ((_ . operands) 'nowhere-to-return)))
(define-syntax returning
  (syntax-rules ()
    ((_ body ...)
     (call/cc (lambda (k)
                (syntax-parameterize ((return (syntax-rules () ((_ value) (k value))))) body
                                     ...))))))
(define-syntax give-up (syntax-rules () ((_) (return 'gave-up))))
(report "syntax parameters"
        (list (returning (+ 1 (return 2))) (returning (give-up) 1)
              (returning (list (returning (return 3)))) (return 1)))
