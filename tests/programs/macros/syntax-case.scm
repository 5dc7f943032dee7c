;; R6RS's procedural macros. The expected output is Chez Scheme's.
(begin (import (examples)))

(define-syntax my-or
  (lambda (form)
    (syntax-case form ()
      ((_) #'#f)
      ((_ e) #'e)
      ((_ e rest ...) #'(let ((t e)) (if t t (my-or rest ...)))))))
(report "introduced binding" (let ((t 5)) (my-or #f t)))
(report "introduced reference" (let ((if list)) (my-or #f 1)))

(define-syntax loop
  (lambda (form)
    (syntax-case form ()
      ((k body ...)
       (with-syntax ((break (datum->syntax #'k 'break)))
         #'(call/cc (lambda (break) (let again () body ... (again)))))))))
(report "datum->syntax" (let ((n 0)) (loop (if (= n 3) (break n)) (set! n (+ n 1)))))
(define-syntax count-to
  (syntax-rules () ((_ n) (let ((i 0)) (loop (if (= i n) (break i)) (set! i (+ i 1)))))))
(report "datum->syntax in a template" (let ((break 4)) (count-to break)))

(define-syntax kind
  (lambda (form)
    (syntax-case form (else =>)
      ((_ else) #''else)
      ((_ x) (identifier? #'x) #''identifier)
      ((_ x) (number? (syntax->datum #'x)) #''number)
      ((_ "text") #''the-text)
      ((_ #(a b ...)) #''(vector b ... a))
      ((_ (a ... y z . tail)) #''(z y (a ...) tail))
      ((_ _) #''other))))
(report "patterns and fenders"
        (list (kind else) (let ((else 1)) (kind else)) (kind 1) (kind "text") (kind "more")
              (kind #(1 2 3)) (kind (1 2 3 4 . 5)) (kind (1 2)) (kind (1))))

(define-syntax nest
  (lambda (form)
    (syntax-case form ()
      ((_ k (a b ...) ...) #''((a ...) (b ... ...) ((k b ...) ...) (... ...) (... (k ...)))))))
(report "nested ellipses" (nest key (1 2 3) (4) (5 6)))

(define-syntax compare-names
  (lambda (form)
    (syntax-case form ()
      ((_ a b)
       #`'(#,(bound-identifier=? #'a #'b) #,(free-identifier=? #'a #'b)
           #,(bound-identifier=? #'a #'car) #,(free-identifier=? #'a #'car))))))
(define-syntax compare-with-car (syntax-rules () ((_ a) (compare-names a car))))
(report "the same name" (compare-names car car))
(report "marked differently" (compare-with-car car))
(report "bound differently" (let ((car 1)) (compare-with-car car)))

(define-syntax parallel-set!
  (lambda (form)
    (syntax-case form ()
      ((_ (name value) ...)
       (with-syntax (((held ...) (generate-temporaries #'(name ...))))
         #'(let ((held value) ...) (set! name held) ...))))))
(report "temporaries" (let ((a 1) (b 2) (c 3)) (parallel-set! (a b) (b c) (c a)) (list a b c)))

(define-syntax quasi
  (lambda (form)
    (syntax-case form ()
      ((_ x ...)
       #`'(#,(length #'(x ...)) #,@(reverse #'(x ...)) #(#,@#'(x ...) end) (unsyntax 1 2)
           #`(inner #,(a #,(+ 1 2))) . #,(car #'(x ...)))))))
(report "quasisyntax" (let ((r (quasi a b c))) (list (list-head r 7) (cdr (last-pair r)))))

(define cell (list 1 2))
(define-syntax head (identifier-syntax (car cell)))
(define-syntax settable-head (identifier-syntax (_ (car cell)) ((set! _ e) (set-car! cell e))))
(define-syntax adder (identifier-syntax +))
(set! settable-head 10)
(report "identifier-syntax" (list head settable-head (adder 1 2)))
(define-syntax watched
  (make-variable-transformer
   (lambda (form)
     (syntax-case form (set!)
       ((set! _ e) #''(assigned e))
       ((_ . operands) #''(called . operands))
       (_ #''read)))))
(report "variable transformer" (list watched (watched 1) (set! watched 2)))

(define-syntax define-getters
  (lambda (form)
    (define (getter name field)
      (datum->syntax name (string->symbol (string-append (symbol->string (syntax->datum name)) "-"
                                                         (symbol->string (syntax->datum field))))))
    (syntax-case form ()
      ((_ name field ...)
       (with-syntax (((get ...) (map (lambda (f) (getter #'name f)) #'(field ...)))
                     ((index ...) (iota (length #'(field ...)))))
         #'(begin (define (get v) (vector-ref v index)) ...))))))
(define-getters point x y)
(report "made names" (list (point-y '#(1 2)) (let () (define-getters box w) (box-w '#(7)))))

;; A syntax object keeps its meaning when one use of a macro saves it and another gives it back.
(define-syntax memory
  (let ((saved #f))
    (lambda (form)
      (syntax-case form ()
        ((_ e) (begin (set! saved #'e) #'#f))
        ((_) saved)
        ((_ define value) #`(define #,saved value))))))
(report "saved syntax" (let ((x 'outer)) (memory (list x)) (let ((x 'inner)) (memory))))
(memory made-later)
(memory define 42)
(report "saved name" made-later)

(define (helper name) (datum->syntax name 'it))
(define-syntax aif
  (lambda (form)
    (syntax-case form ()
      ((k test yes no) #`(let ((#,(helper #'k) test)) (if #,(helper #'k) yes no))))))
(report "an earlier procedure" (aif (assv 2 '((1 . a) (2 . b))) (cdr it) 'none))

(define-syntax from-rules (let ((rules (syntax-rules () ((_ a b ...) (list b ... a))))) rules))
(report "syntax-rules as a value" (from-rules 1 2 3))

(define-syntax define-counter
  (lambda (form)
    (syntax-case form ()
      ((_ name)
       #'(begin (define count 0)
                (define-syntax name
                  (lambda (use) #'(begin (set! count (+ count 1)) count))))))))
(report "a macro that defines one"
        (let () (define-counter a) (define-counter b) (a) (a) (let* ((x (a)) (y (b))) (list x y))))
