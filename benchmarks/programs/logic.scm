;;; Answers queries against Horn clauses by unification and backtracking.
(import (scheme base) (scheme read) (scheme write))

(define-record-type variable (make-variable value) variable? (value variable-value set-variable-value!))

(define (resolve term)
  (if (and (variable? term) (variable-value term)) (resolve (variable-value term)) term))

(define trail '())

(define (undo-to! mark)
  (unless (eq? trail mark)
    (set-variable-value! (car trail) #f)
    (set! trail (cdr trail))
    (undo-to! mark)))

(define (unify! left right)
  (let ((left (resolve left)) (right (resolve right)))
    (cond ((eqv? left right))
          ((variable? left) (set-variable-value! left right) (set! trail (cons left trail)) #t)
          ((variable? right) (unify! right left))
          (else (and (pair? left) (pair? right)
                     (unify! (car left) (car right))
                     (unify! (cdr left) (cdr right)))))))

;; In a clause, a character stands for a variable.
(define (instantiate clause)
  (let ((variables '()))
    (let copy ((term clause))
      (cond ((pair? term) (let ((first (copy (car term)))) (cons first (copy (cdr term)))))
            ((not (char? term)) term)
            ((assv term variables) => cdr)
            (else (let ((fresh (make-variable #f)))
                    (set! variables (cons (cons term fresh) variables))
                    fresh))))))

(define rules
  '((select ((select #\x (#\x . #\t) #\t))
            ((select #\x (#\h . #\t) (#\h . #\r)) (select #\x #\t #\r)))
    (permute ((permute () ()))
             ((permute #\l (#\x . #\p)) (select #\x #\l #\r) (permute #\r #\p)))
    (append ((append () #\l #\l))
            ((append (#\h . #\t) #\l (#\h . #\r)) (append #\t #\l #\r)))))

(define (prove goals succeed)
  (if (null? goals)
      (succeed)
      (for-each (lambda (rule)
                  (let ((mark trail) (clause (instantiate rule)))
                    (when (unify! (car clause) (car goals))
                      (prove (append (cdr clause) (cdr goals)) succeed))
                    (undo-to! mark)))
                (cdr (assq (caar goals) rules)))))

(let ((items (do ((n (read) (- n 1)) (items '() (cons n items))) ((= n 0) items)))
      (answers 0))
  (prove (instantiate `((permute ,items #\p) (append #\a (1 . #\b) #\p)))
         (lambda () (set! answers (+ answers 1))))
  (write answers)
  (newline))
