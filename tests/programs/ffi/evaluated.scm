;;; Foreign calls and callbacks between evaluated code and the program's own.

(import (scheme base) (scheme eval) (scheme write) (brolga ffi))

(define (show label value) (display label) (display ": ") (write value) (newline))
(define foreign (environment '(scheme base) '(brolga ffi)))

(define twice (foreign-callable (lambda (x) (* 2.0 x)) (double) double))
(show "evaluated code calls the program's callback"
      (eval `((foreign-procedure ,(foreign-callable-entry-point twice) (double) double) 1.25)
            foreign))

(define measure (eval '(foreign-callable string-length (string) int) foreign))
(show "the program calls an evaluated callback"
      ((foreign-procedure (foreign-callable-entry-point measure) (string) int) "seven"))

(define result
  (eval '(let ()
           (define-ftype Division (struct (quotient int) (remainder int)))
           (let ((result (make-ftype-pointer Division (foreign-alloc (ftype-sizeof Division)))))
             ((foreign-procedure "div" (int int) (& Division)) result 17 5)
             result))
        foreign))
(show "a struct from evaluated code" (list (ftype-pointer->sexpr result) (ftype-ref int () result)))

(define evaluating (foreign-callable (lambda (x) (eval `(raise ,x) foreign)) (int) int))
(show "raised through C"
      (guard (object (#t object))
        ((foreign-procedure (foreign-callable-entry-point evaluating) (int) int) 5)))

(for-each (lambda (form)
            (show "refused" (guard (error (#t (error-object-message error))) (eval form foreign))))
          '((foreign-procedure "abs" (integer) int)
            (foreign-procedure "abs" (void) int)
            (foreign-procedure __stdcall "abs" (int) int)
            (foreign-procedure (__varargs_after 2) "abs" (int) int)
            (foreign-procedure "abs" int int)
            (let () (define-ftype A (struct (a int) (a int))) 0)
            (let () (define-ftype A (struct (a A))) 0)
            (let () (define-ftype A (* Missing)) 0)
            (let () (define-ftype A (array -1 int)) 0)
            (let () (define-ftype A (bits (a signed 7))) 0)
            (let () (define-ftype A (struct (f (function () void)))) 0)
            (let () (define-ftype A (function (nothing) void)) 0)
            (let () (define-ftype A (struct (a int))) (foreign-procedure "abs" (A) int))
            (let () (define-ftype A (array 1 int)) (foreign-procedure "abs" ((& A)) int))
            (let () (define-ftype A (struct (a int) (_ int) (b int))) (ftype-ref A (c) 0))
            (let () (define-ftype A (struct (a int))) (ftype-ref A () 0))
            (let () (define-ftype A (struct (a int))) (ftype-ref A (a b) 0))
            (let () (define-ftype A (bits (a signed 8))) (ftype-&ref A (a) 0))
            (let () (define-ftype A (struct (a int))) (ftype-lock! A (a) 0))
            (ftype-sizeof car)))
