;;; Comparisons of any number of arguments, such as `<` and `string=?`.

(define-library (brolga internal comparison)
  (import (brolga internal primitives))
  (export comparison)
  (begin
    ;; A procedure that tells whether each of its arguments is related to the next.
    (define-syntax comparison
      (syntax-rules ()
        ((_ related?)
         (case-lambda
           ((a b) (related? a b))
           ((a b c) (let* ((first (related? a b)) (second (related? b c))) (and first second)))
           ((a . others) (all-related? (lambda (x y) (related? x y)) a others))))))

    ;; Compares on after the answer is known, so that every argument's type is checked.
    (define (all-related? related? first others)
      (related? first first)
      (let loop ((previous first) (others others) (answer #t))
        (if (null? others)
            answer
            (loop (car others) (cdr others) (and (related? previous (car others)) answer)))))))
