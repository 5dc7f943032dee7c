;; The pattern and template language of syntax-rules.
(import (scheme base) (scheme write) (examples))
(define-syntax rewrite
  (syntax-rules ()
    ((_ (input ...) pattern template)
     (let-syntax ((it (syntax-rules () ((_ . pattern) 'template) ((_ . other) 'no-match))))
       (it input ...)))))

(show (rewrite (1 2 3 4) (a b ... c) (c b ... a))
      (rewrite (1 2) (a b ... c) (c b ... a))
      (rewrite (1) (a b ... c) matched)
      (rewrite ((1 2 . 3)) ((a ... . z)) (z a ...))
      (rewrite ((1 2)) ((a ... b . z)) (z b a ...))
      (rewrite (7) ((a ... . z)) (z a ...))
      (rewrite (1 2 3) (a . rest) (rest . a))
      (rewrite (#(1 2 3)) (#(a b ...)) #(b ... a))
      (rewrite (1 2) (_ _) (_)))
(show (rewrite (1 "two" #\3 #t) (1 "two" #\3 #t) matched)
      (rewrite (1.0) (1) matched)
      (rewrite (()) (()) matched))
(show (rewrite ((a 1 2) (b) (c 3)) ((key value ...) ...) ((value ... key) ...))
      (rewrite ((a 1 2) (b) (c 3)) ((key value ...) ...) (key ... value ... ...))
      (rewrite (x 1 2) (fixed item ...) ((fixed item) ...))
      (rewrite ((a b) (1 2 3)) ((row ...) (column ...)) ((row column ...) ...))
      (rewrite ((a b) (1 2)) ((left ...) (right ...)) ((left . right) ...))
      (rewrite (a b) (item ...) ((item item ...) ...)))

;; A variable under more ellipses than its pattern had is repeated for the inner ones.
(show (rewrite ((a 1 2) (b) (c 3)) ((key value ...) ...) (((key value) ...) ...))
      (rewrite ((a 1 2) (b 3 4)) ((key value ...) ...) ((key value) ... ...)))

(define-syntax custom (syntax-rules etc () ((_ ... item etc) '(item etc ...))))
(define-syntax escaped (syntax-rules () ((_ x) '((... ...) (... (x ...))))))
(define-syntax literal-underscore (syntax-rules (_) ((m _) 'underscore) ((m x) 'other)))
(show (custom 0 1 2) (escaped 1) (literal-underscore _) (literal-underscore 1))

(define-syntax define-lister
  (syntax-rules ()
    ((_ name tag ...)
     (define-syntax name (syntax-rules () ((_ item (... ...)) '(tag ... item (... ...))))))))
(define-lister tagged a b)
(show (tagged 1 2))

(let ((items '(2 3)))
  (show `(1 ,@items . 4) `#(1 ,@items) `(1 . ,items) `(,@items ,@'() ,@items)
        (equal? `(a `(b ,(c ,(car items) ,@items))) '(a `(b ,(c 2 2 3))))))

;; A number in a pattern matches as `equal?` does.
(define-syntax which-zero
  (syntax-rules ()
    ((_ 0.0) 'positive)
    ((_ -0.0) 'negative)
    ((_ +nan.0) 'no-number)
    ((_ anything) 'other)))
(write (list (which-zero 0.0) (which-zero -0.0) (which-zero +nan.0) (which-zero 0)))
(newline)

;; The long names of the abbreviations are the same keywords.
(write (quasiquote (1 (unquote (+ 1 1)) (unquote-splicing (list 3 4)))))
(newline)

;; `syntax-error` in a rule that is not chosen is no error.
(define-syntax only-pairs
  (syntax-rules ()
    ((_ (a . b)) 'pair)
    ((_ other) (syntax-error "expected a pair" other))))
(write (only-pairs (1 . 2)))
(newline)
