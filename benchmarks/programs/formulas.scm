;;; Differentiates and evaluates formulas, with a `syntax-case` macro and R6RS's lists and flonums.
(import (rnrs))

;; Defines a record type for each variant, and a form that takes them apart.
(define-syntax define-variants
  (lambda (form)
    (define (joined name . parts)
      (define (text part) (if (string? part) part (symbol->string (syntax->datum part))))
      (datum->syntax name (string->symbol (apply string-append (map text parts)))))
    (syntax-case form ()
      ((_ cases (variant field ...) ...)
       (with-syntax (((test ...) (map (lambda (name) (joined name name "?")) #'(variant ...)))
                     (((accessor ...) ...)
                      (map (lambda (name fields)
                             (map (lambda (field) (joined name name "-" field)) fields))
                           #'(variant ...)
                           #'((field ...) ...))))
         #'(begin
             (define-record-type variant (fields field ...) (sealed #t)) ...
             (define-syntax cases
               (syntax-rules (variant ...)
                 ((_ value) (assertion-violation 'cases "no clause fits" value))
                 ((_ value ((variant field ...) result) . others)
                  (if (test value)
                      (let ((field (accessor value)) ...) result)
                      (cases value . others)))
                 ...))))))))

(define-variants formula-cases
  (constant number)
  (variable name)
  (sum terms)
  (product left right)
  (sine angle))

(define (constant=? formula number)
  (and (constant? formula) (fl=? (constant-number formula) number)))

(define (add terms)
  (let-values (((constants others) (partition constant? terms)))
    (let ((total (fold-left fl+ 0.0 (map constant-number constants))))
      (cond ((null? others) (make-constant total))
            ((not (flzero? total)) (make-sum (cons (make-constant total) others)))
            ((null? (cdr others)) (car others))
            (else (make-sum others))))))

(define (multiply left right)
  (cond ((exists (lambda (factor) (constant=? factor 0.0)) (list left right)) (make-constant 0.0))
        ((constant=? left 1.0) right)
        ((constant=? right 1.0) left)
        (else (make-product left right))))

(define (derivative formula by)
  (formula-cases formula
    ((constant number) (make-constant 0.0))
    ((variable name) (make-constant (if (eq? name by) 1.0 0.0)))
    ((sum terms) (add (map (lambda (term) (derivative term by)) terms)))
    ((product left right)
     (add (list (multiply (derivative left by) right) (multiply left (derivative right by)))))
    ((sine angle)
     (multiply (make-sine (add (list angle (make-constant 1.5707963267948966))))
               (derivative angle by)))))

(define (evaluate formula bindings)
  (formula-cases formula
    ((constant number) number)
    ((variable name) (cdr (assq name bindings)))
    ((sum terms) (fold-left (lambda (total term) (fl+ total (evaluate term bindings))) 0.0 terms))
    ((product left right) (fl* (evaluate left bindings) (evaluate right bindings)))
    ((sine angle) (flsin (evaluate angle bindings)))))

(define (sample depth)
  (let ((x (make-variable 'x)) (y (make-variable 'y)))
    (if (zero? depth)
        (add (list x (multiply x y) (make-constant 0.5)))
        (add (list (multiply (sample (- depth 1)) (if (odd? depth) x (make-sine y)))
                   (multiply y (sample (- depth 1))))))))

(let ((rounds (read)) (formula (sample 6)))
  (do ((round 0 (+ round 1))
       (total 0.0 (fl+ total
                       (evaluate (fold-left derivative formula '(x y x))
                                 `((x . ,(fl/ (fixnum->flonum (mod round 10)) 10.0)) (y . 0.25))))))
      ((= round rounds) (write (exact (flfloor total))) (newline))))
