;; A syntax-rules literal matches an identifier only when both have the same binding.
(import (scheme base) (examples))

(define-syntax classify
  (syntax-rules (via)
    ((_ via) 'keyword)
    ((_ other) 'operand)))
(show (classify via))
(show (let ((via 1)) (classify via)))

;; The template itself binds the name before handing it on.
(define-syntax rebinding
  (syntax-rules ()
    ((_) (let ((via 0)) (classify via)))))
(show (rebinding))

;; A binding at the use site does not reach the template's own name.
(define-syntax forwarding
  (syntax-rules ()
    ((_) (classify via))))
(show (let ((via 1)) (forwarding)))

;; The literal and the shadowing binding both come from one template.
(define-syntax probe-both
  (syntax-rules ()
    ((_)
     (let-syntax ((probe (syntax-rules (mark)
                           ((_ mark) 'same)
                           ((_ other) 'different))))
       (list (probe mark)
             ((lambda (mark) (probe mark)) 0))))))
(show (probe-both))

(show (let ((pin 1))
        (define-syntax pinned?
          (syntax-rules (pin) ((_ pin) #t) ((_ other) #f)))
        (list (pinned? pin) (let ((pin 2)) (pinned? pin)))))
(show (let ((else #f)) (cond (else 'taken) (#t 'skipped))))
(show (let ((=> 0)) (cond (1 => 'plain-body))))
