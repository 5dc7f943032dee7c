;;; Runs a small Lisp by walking its syntax, with environments as association lists.
(import (scheme base) (scheme read) (scheme write))

(define-record-type closure
  (make-closure parameters body environment)
  closure?
  (parameters closure-parameters)
  (body closure-body)
  (environment closure-environment))

(define (look-up name environment)
  (cdr (or (assq name environment) (error "unbound variable" name))))

(define (evaluate expression environment)
  (cond ((symbol? expression) (look-up expression environment))
        ((not (pair? expression)) expression)
        (else
         (case (car expression)
           ((quote) (cadr expression))
           ((if) (evaluate (if (evaluate (cadr expression) environment)
                               (list-ref expression 2)
                               (list-ref expression 3))
                           environment))
           ((lambda) (make-closure (cadr expression) (list-ref expression 2) environment))
           ((letrec)
            (let* ((cells (map (lambda (binding) (cons (car binding) #f)) (cadr expression)))
                   (inner (append cells environment)))
              (for-each (lambda (cell binding) (set-cdr! cell (evaluate (cadr binding) inner)))
                        cells
                        (cadr expression))
              (evaluate (list-ref expression 2) inner)))
           (else (call (evaluate (car expression) environment)
                       (map (lambda (operand) (evaluate operand environment))
                            (cdr expression))))))))

(define (call procedure arguments)
  (if (closure? procedure)
      (evaluate (closure-body procedure)
                (append (map cons (closure-parameters procedure) arguments)
                        (closure-environment procedure)))
      (apply procedure arguments)))

(define primitives
  `((+ . ,+) (- . ,-) (< . ,<) (cons . ,cons) (car . ,car) (cdr . ,cdr) (null? . ,null?)))

(define program
  '(letrec ((fib (lambda (n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2))))))
            (upto (lambda (n) (if (< n 1) '() (cons n (upto (- n 1))))))
            (map (lambda (f l) (if (null? l) '() (cons (f (car l)) (map f (cdr l))))))
            (sum (lambda (l) (if (null? l) 0 (+ (car l) (sum (cdr l)))))))
     (sum (map fib (upto size)))))

(write (evaluate program (cons (cons 'size (read)) primitives)))
(newline)
