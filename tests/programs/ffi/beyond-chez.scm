;;; What Chez Scheme 9.5 lacks or leaves open: `errno`, variadic floats, the wording of errors, and
;;; callbacks that control leaves and comes back to.

(import (except (chezscheme) error) (only (scheme base) error-object-message error-object-irritants)
        (showing))

(define-syntax complaint
  (syntax-rules ()
    ((_ expression ...)
     (begin (guard (error (#t (display (error-object-message error))
                              (for-each (lambda (irritant) (display " ") (write irritant))
                                        (error-object-irritants error))
                              (newline)))
              expression)
            ...))))

;; The C library and its mathematics need no loading.
(define close (foreign-procedure __errno "close" (int) int))
(define strtol (foreign-procedure "strtol" (string void* int) long))

(show (call-with-values (lambda () (close -1)) list)
      (begin (foreign-errno 0) (strtol "12" 0 10) (foreign-errno))
      (begin (strtol "99999999999999999999" 0 10) (file-exists? "none") (collect) (foreign-errno))
      ((foreign-procedure "cbrt" (double) double) 8.0)
      (let* ((text (make-bytevector 40 0))
             (length ((foreign-procedure (__varargs_after 3) "snprintf"
                                         (u8* size_t string double int float) int)
                      text 40 "%.2f %d %g" 1.5 2 0.25)))
        (substring (utf8->string text) 0 length))
      ((foreign-procedure "abs" (stdbool) stdbool) 'yes))

(define-ftype Point (struct (x int) (y (array 2 double))))
(define point (make-ftype-pointer Point (foreign-alloc (ftype-sizeof Point))))

(show (make-ftype-pointer Point 8))

(complaint (load-shared-object "./missing.so")
           (foreign-procedure "missing" () void)
           (foreign-procedure 0 () void)
           (strtol "1" 0 1.5)
           (strtol "1" 'null 10)
           (strtol 1 0 10)
           (apply strtol '("1"))
           ((foreign-procedure "strlen" (void*) size_t) 16)
           ((foreign-procedure "free" ((* Point)) void) 0)
           (foreign-ref 'int 0 8)
           (foreign-set! 'double (ftype-pointer-address point) 0 1)
           (foreign-free 'nothing)
           (ftype-ref Point (y 2) point)
           (ftype-set! Point (x) point "one"))

(define (sorter compare)
  (let ((entry (foreign-callable-entry-point
                (foreign-callable (lambda (a b) (compare (foreign-ref 'unsigned-8 a 0)
                                                         (foreign-ref 'unsigned-8 b 0)))
                                  (void* void*)
                                  int))))
    (lambda (bytes)
      ((foreign-procedure "qsort" (u8* size_t size_t void*) void)
       bytes (bytevector-length bytes) 1 entry)
      bytes)))

;; Two sorts take turns, so their calls of C wait and finish in no fixed order.
(define waiting '())
(define (take-turns)
  (call/cc (lambda (resume)
             (set! waiting (append waiting (list (lambda () (resume #f)))))
             (next-turn))))

(define (next-turn)
  (let ((next (car waiting)))
    (set! waiting (cdr waiting))
    (next)))

(define sort-in-turns (sorter (lambda (a b) (take-turns) (collect) (- a b))))
(define results '())
(define (task bytes)
  (lambda ()
    (let ((sorted (sort-in-turns (bytevector-copy bytes))))
      (set! results (cons sorted results))
      (next-turn))))

(set! waiting (list (task (bytevector 2 3 1)) (task (bytevector 9 8 7 6 5 4 3 2))))
(let wait () (when (< (length results) 2) (take-turns) (wait)))
(show (reverse results))

;; A callback may return only once, whether or not its call is still under way.
(define earlier #f)
(define returns 0)
(complaint ((sorter (lambda (a b)
                      (if earlier (earlier 0) (call/cc (lambda (return) (set! earlier return) 0)))))
            (bytevector 3 2 1))
           (begin ((sorter (lambda (a b) (call/cc (lambda (return) (set! earlier return) 0))))
                   (bytevector 2 1))
                  (set! returns (+ returns 1))
                  (earlier 0)))
(show returns)

;; The stacks of abandoned calls are collected, and so are unlocked callbacks.
(define leave-at-once (sorter (lambda (a b) (raise 'left))))
(define (entry-point-once)
  (let* ((code (foreign-callable (lambda () 0) () int)) (entry (foreign-callable-entry-point code)))
    (lock-object code)
    (unlock-object code)
    entry))

(show (do ((i 0 (+ i 1)) (left 0 (+ left (guard (object (#t 1)) (leave-at-once (bytevector 2 1))))))
          ((= i 26000) left))
      (let ((entries (make-eqv-hashtable)))
        (do ((i 0 (+ i 1))) ((= i 200) (< (hashtable-size entries) 50))
          (collect)
          (hashtable-set! entries (entry-point-once) #t))))

(complaint (let ((entry (entry-point-once)))
             (collect)
             ((foreign-procedure entry () int))))

;; C's own buffer is flushed when the program ends.
((foreign-procedure "puts" (string) int) "from C")
