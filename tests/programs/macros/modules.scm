;;; Chez Scheme's modules, and its other definitions that exist only during expansion.

(import (chezscheme) (examples))

;; A named module hides its names until it is imported, and hides the rest for good.
(module counter (next! (twice bump!))
  (define count 0)
  (define (bump!) (set! count (+ count 1)) count)
  (define (next!) (bump!))
  (define-syntax twice (syntax-rules () ((_) (begin (bump!) (bump!))))))

(define next! 'outside)
(define count 'also-outside)
(show (let () (import counter) (next!) (twice)) next! count)
(show (let () (import (prefix (only counter next!) c:)) (c:next!)))
(show (let () (import-only counter) (next!)))

;; An anonymous one is imported where it stands.
(define (area radius)
  (module (squared)
    (define exponent 2)
    (define (squared x) (expt x exponent)))
  (define exponent 'hidden)
  (list (* 3 (squared radius)) exponent))
(show (area 2))

;; A library can be imported in a body.
(show (let () (import (rename (only (rnrs) car) (car first))) (first '(a b))))

(alias head car)
(show (head '(1 2)) (free-identifier=? #'head #'car))

(meta define (repeated form count) (make-list count form))
(define-syntax thrice
  (lambda (use)
    (syntax-case use ()
      ((_ form) #`(list #,@(repeated #'form 3))))))
(show (thrice (+ 1 1)))

(meta-cond ((> 1 2) (define chosen 'first))
           (else (define chosen 'second)))
(show chosen)

;; Properties and compile-time values belong to bindings, not to names.
(define unit)
(define distance 5)
(define-property distance unit 'metres)
(define-syntax colour (make-compile-time-value 'red))
(define-syntax unit-of
  (lambda (use)
    (lambda (lookup)
      (syntax-case use ()
        ((keyword name) #`'#,(datum->syntax #'keyword (lookup #'name #'unit)))))))
(define-syntax value-of
  (lambda (use)
    (lambda (lookup)
      (syntax-case use ()
        ((keyword name) #`'#,(datum->syntax #'keyword (lookup #'name)))))))
(show (unit-of distance) (let ((distance 1)) (unit-of distance)) (value-of colour))

(define-syntax with-it
  (lambda (use)
    (syntax-case use ()
      ((keyword value body)
       (number? (datum value))
       (with-implicit (keyword it) #'(let ((it value)) body))))))
(show (with-it 4 (* it it)))

(define-syntax stop (lambda (use) #''plain))
(define-syntax stopping (syntax-rules () ((_) (stop))))
(show (stopping) (fluid-let-syntax ((stop (lambda (use) #''fluid))) (stopping)))

(show (map syntax-object->datum (syntax->list #'(a (b))))
      (vector-map syntax->datum (syntax->vector #'#(c d)))
      (literal-identifier=? (datum->syntax-object #'show 'car) #'car))
(show (gensym? (gensym)) (gensym? 'plain) (eq? (gensym "a") (gensym "a")))
(show (guard (e ((syntax-violation? e) (condition-message e))) (syntax-error #'(x) "too " "short")))

(eval-when (compile load eval) (define early 'defined))
(module (reveal) (define secret 7) (define-syntax reveal (identifier-syntax secret))
  (indirect-export reveal secret))
(show early reveal (parameterize ((optimize-level 3)) (optimize-level)))

(show (environment? (interaction-environment)) (environment? 'none))
(show (syntax->datum (quasisyntax (a (unsyntax-splicing (list #'b #'c))))))
