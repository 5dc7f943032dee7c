;;; Callbacks, and what they may do. Chez Scheme gives the same output.

(import (chezscheme) (showing))

(load-shared-object "libc.so.6")

(define qsort (foreign-procedure "qsort" (void* size_t size_t void*) void))

(define (c-sort compare numbers)
  (let* ((count (length numbers))
         (memory (foreign-alloc (* 4 count)))
         (code (foreign-callable
                (lambda (a b) (compare (foreign-ref 'int a 0) (foreign-ref 'int b 0)))
                (void* void*)
                int)))
    (for-each (lambda (i number) (foreign-set! 'int memory (* 4 i) number)) (iota count) numbers)
    (lock-object code)
    (qsort memory count 4 (foreign-callable-entry-point code))
    (unlock-object code)
    (let ((sorted (map (lambda (i) (foreign-ref 'int memory (* 4 i))) (iota count))))
      (foreign-free memory)
      sorted)))

(define direction (make-parameter 1))
(define (depth n) (if (= n 0) 0 (+ 1 (depth (- n 1)))))
(define numbers '(3 -1 4 1 5))

(show (c-sort - numbers)
      (parameterize ((direction -1)) (c-sort (lambda (a b) (* (direction) (- a b))) numbers))
      (c-sort (lambda (a b) (collect) (- (length (iota (+ a 9))) (length (iota (+ b 9))))) numbers)
      (c-sort (lambda (a b) (- (depth (+ a 200000)) (depth (+ b 200000)))) '(2 1))
      (c-sort (lambda (a b) (cond ((= a b) 0) ((= a (car (c-sort - (list a b)))) 1) (else -1)))
              numbers)
      (c-sort (lambda (a b) (guard (difference (#t difference)) (raise (- a b)))) numbers)
      (c-sort (lambda (a b) (call/cc (lambda (return) (return (- a b)) 0))) numbers)
      (c-sort (lambda (a b)
                (let* ((tries 0) (again (call/cc values)))
                  (set! tries (+ tries 1))
                  (if (< tries 3) (again again) (- a b))))
              numbers)
      (with-exception-handler (lambda (pair) (- (cdr pair) (car pair)))
        (lambda () (c-sort (lambda (a b) (raise-continuable (cons a b))) numbers))))

;; Leaving a callback abandons its call, and runs the winders in between.
(define trail '())
(show (call/cc (lambda (leave) (c-sort (lambda (a b) (leave 'left)) numbers)))
      (guard (object (#t (list 'caught object trail)))
        (dynamic-wind (lambda () (set! trail (cons 'in trail)))
                      (lambda () (c-sort (lambda (a b) (raise 'oops)) numbers))
                      (lambda () (set! trail (cons 'out trail)))))
      (c-sort (lambda (a b)
                (call/cc (lambda (inner) (c-sort (lambda (c d) (inner (- a b))) '(1 2)))))
              numbers))

(define-syntax through-c
  (syntax-rules ()
    ((_ procedure (parameter ...) result)
     (let ((code (foreign-callable procedure (parameter ...) result)))
       (lock-object code)
       (foreign-procedure (foreign-callable-entry-point code) (parameter ...) result)))))

(define count-down (through-c (lambda (n) (if (= n 0) 0 (+ 1 (count-down (- n 1))))) (int) int))

(show (count-down 2000)
      ((through-c (lambda (a b) (* a b)) (float double) float) 1.5 4.0)
      ((through-c (lambda (a) (- a 1)) (unsigned-64) unsigned-64) -1)
      ((through-c (lambda (a b) (eq? a (char=? b #\x))) (boolean char) boolean) 'yes #\x)
      ((through-c (lambda (a b) (string-length (string-append a b))) (string wstring) int) "ab" "c")
      ((through-c reverse (scheme-object) scheme-object) (list 1 2 3))
      ((through-c (lambda () (values)) () void)))

(define code (foreign-callable (lambda () 1) () int))
(show (locked-object? code)
      (begin (lock-object code) (lock-object code) (unlock-object code) (locked-object? code))
      (eq? code (foreign-callable-code-object (foreign-callable-entry-point code)))
      (begin (unlock-object code) (locked-object? code))
      (locked-object? 5))

(refused (c-sort (lambda (a b) 'neither) numbers)
         (c-sort (lambda (a) 0) numbers)
         (foreign-callable (car '(5)) () void)
         (foreign-callable-entry-point car)
         (c-sort - numbers))
