;;; What the procedures of SRFI 13 share: optional `start` and `end` arguments, and their checks.

(define-library (brolga internal text parts)
  (import (scheme base)
          (scheme case-lambda)
          (only (brolga internal primitives) %wrong-type %check-part)
          (only (brolga internal text standard) string-end))
  (export define-on-part define-on-two-parts
          substring-spec-ok? check-substring-spec
          string-parse-start+end string-parse-final-start+end let-string-start+end)
  (begin
    ;; Defines a procedure whose arguments may be followed by a start and an end in `s`.
    (define-syntax define-on-part
      (syntax-rules ()
        ((_ (name argument ...) (s start end) body ...)
         (define name
           (case-lambda
             ((argument ...) (name argument ... 0 (string-end s)))
             ((argument ... start) (name argument ... start (string-end s)))
             ((argument ... start end) (%check-part 'name s start end) body ...))))))

    ;; Likewise with a start and an end in `a`, then in `b`.
    (define-syntax define-on-two-parts
      (syntax-rules ()
        ((_ (name argument ...) (a a-start a-end b b-start b-end) body ...)
         (define name
           (case-lambda
             ((argument ...) (name argument ... 0 (string-end a) 0 (string-end b)))
             ((argument ... a-start) (name argument ... a-start (string-end a) 0 (string-end b)))
             ((argument ... a-start a-end) (name argument ... a-start a-end 0 (string-end b)))
             ((argument ... a-start a-end b-start)
              (name argument ... a-start a-end b-start (string-end b)))
             ((argument ... a-start a-end b-start b-end)
              (%check-part 'name a a-start a-end)
              (%check-part 'name b b-start b-end)
              body ...))))))

    ;; (substring-spec-ok? string start end): Whether the arguments are a string, and the start and
    ;; end of a part of it.
    (define (substring-spec-ok? s start end)
      (and (string? s) (exact-integer? start) (exact-integer? end)
           (<= 0 start end (string-length s))))

    ;; Callers name themselves by a symbol or, as SRFI 13 has it, by passing the procedure itself.
    (define (culprit caller otherwise)
      (if (symbol? caller) caller otherwise))

    ;; (check-substring-spec caller string start end): Raises an error unless the arguments after
    ;; the caller are a string, a start and an end.
    (define (check-substring-spec caller s start end)
      (%check-part (culprit caller 'check-substring-spec) s start end))

    ;; (string-parse-start+end caller string arguments): Takes an optional start and end off a list
    ;; of arguments. Gives the rest, the start and the end.
    (define (string-parse-start+end caller s arguments)
      (let ((who (culprit caller 'string-parse-start+end)))
        (unless (list? arguments) (%wrong-type who "a list" arguments))
        (let* ((start (if (pair? arguments) (car arguments) 0))
               (more (if (pair? arguments) (cdr arguments) '()))
               (end (if (pair? more) (car more) (string-end s))))
          (%check-part who s start end)
          (values (if (pair? more) (cdr more) '()) start end))))

    ;; (string-parse-final-start+end caller string arguments): Gives the start and end from a list
    ;; that holds at most those.
    (define (string-parse-final-start+end caller s arguments)
      (let ((who (culprit caller 'string-parse-final-start+end)))
        (let-values (((rest start end) (string-parse-start+end who s arguments)))
          (unless (null? rest) (%wrong-type who "no arguments after the start and end" rest))
          (values start end))))

    ;; Evaluates the body with an optional start and end taken from a list of arguments.
    (define-syntax let-string-start+end
      (syntax-rules ()
        ((_ (start end) caller s arguments body ...)
         (let-values (((start end) (string-parse-final-start+end caller s arguments))) body ...))
        ((_ (start end rest) caller s arguments body ...)
         (let-values (((rest start end) (string-parse-start+end caller s arguments))) body ...))))))
