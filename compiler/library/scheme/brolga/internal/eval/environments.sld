;;; Evaluation at run time. The primitives expand a form and give a thunk, so evaluating is an
;;; ordinary call, in tail position and in the caller's dynamic state.

(define-library (brolga internal eval environments)
  (import (brolga internal primitives)
          (brolga internal arguments)
          (only (brolga internal eval bridge) complete))
  (export eval load environment interaction-environment
          scheme-report-environment null-environment
          ;; For the textbook top level.
          (rename top-level system-global-environment)
          (rename top-level user-initial-environment)
          ;; For (chezscheme).
          environment?)
  (begin
    ;; The holder is what `%start-environment` gave, or #f for the interaction environment.
    (define-record-type <environment>
      (make-environment holder)
      ;; Whether the object is an environment that `eval` accepts.
      environment?
      (holder environment-holder))

    ;; The program's own top level, for `eval`.
    (define top-level (make-environment #f))

    ;; The program's own top level. Evaluated code can read, assign and add to it.
    (define (interaction-environment) top-level)

    ;; A new environment for `eval`, which has the names that the import sets give.
    (define (environment . import-sets)
      (let* ((made (complete (%start-environment import-sets)))
             (run-libraries (cdr made)))
        (run-libraries)
        (make-environment (car made))))

    ;; A new environment with the names of R5RS. `version` must be 5.
    (define (scheme-report-environment version)
      (check-version 'scheme-report-environment version)
      (environment '(scheme r5rs)))

    ;; A new environment with only the syntax of R5RS. `version` must be 5.
    (define (null-environment version)
      (check-version 'null-environment version)
      (environment '(only (scheme r5rs)
                          and begin case cond define define-syntax delay do if lambda
                          let let* let-syntax letrec letrec-syntax or quasiquote quote set!
                          syntax-rules unquote unquote-splicing else => ... _)))

    (define (check-version who version)
      (unless (eqv? version 5) (%wrong-type who "the version 5" version)))

    (define (checked-holder who where)
      (check who environment? "an environment" where)
      (environment-holder where))

    (define (evaluate who form holder)
      ((complete (%start-evaluation who form holder))))

    ;; (eval form [environment]): Evaluates a datum as a top-level form, by default in the
    ;; interaction environment.
    (define eval
      (case-lambda
        ((form) (evaluate 'eval form #f))
        ((form where) (evaluate 'eval form (checked-holder 'eval where)))))

    ;; (load path [environment]): Evaluates the forms of a file one after another, by default in the
    ;; interaction environment.
    (define load
      (case-lambda
        ((path) (load-into path #f))
        ((path where) (load-into path (checked-holder 'load where)))))

    (define (load-into path holder)
      (check 'load string? "a string" path)
      (evaluate-each (%read-forms path holder) holder))

    ;; The forms of a program that follow a `load` which happens at run time come here.
    (define (evaluate-source source)
      (evaluate-each (%source-forms source) #f))

    ;; Each form is expanded only when those before it have run.
    (define (evaluate-each forms holder)
      (unless (null? forms)
        (evaluate 'load (car forms) holder)
        (evaluate-each (cdr forms) holder)))))
