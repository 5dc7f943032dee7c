;;; Threads that switch while callbacks run, so that their calls of C finish in any order.

(import (scheme base) (scheme write) (srfi 18) (brolga ffi))

(define (show label value) (display label) (display ": ") (write value) (newline))

(define-ftype Comparison (function ((* unsigned-8) (* unsigned-8)) int))
(define qsort (foreign-procedure "qsort" (u8* size_t size_t (* Comparison)) void))

;; Starts a thread that sorts the bytes, and calls `meanwhile` in each comparison.
(define (sorting meanwhile . numbers)
  (define (compare a b)
    (meanwhile)
    (- (ftype-ref unsigned-8 () a) (ftype-ref unsigned-8 () b)))
  (let ((bytes (apply bytevector numbers)))
    (thread-start!
     (make-thread (lambda ()
                    (qsort bytes (length numbers) 1 (make-ftype-pointer Comparison compare))
                    bytes)))))

(show "yielding"
      (map thread-join! (list (sorting thread-yield! 2 1)
                              (sorting thread-yield! 9 8 7 6 5 4)
                              (sorting (lambda () (thread-sleep! 0.001)) 3 1 2))))

(let* ((later (sorting thread-yield! 6 5 4))
       (waiting (sorting (lambda () (thread-join! later)) 2 1)))
  (show "joining from a callback" (thread-join! waiting)))

;; Only pre-emption lets the other thread in.
(define entered? #f)
(define endless (sorting (lambda () (set! entered? #t) (let spin () (spin))) 2 1))
(let wait () (unless entered? (thread-yield!) (wait)))
(show "beside an endless callback" (thread-join! (sorting values 3 2 1)))
(thread-terminate! endless)
(show "terminated in a callback"
      (guard (problem (#t (terminated-thread-exception? problem))) (thread-join! endless)))

(define close (foreign-procedure __errno "close" (int) int))
(define open (foreign-procedure __errno "open" (string int) int))

(define (failing call)
  (thread-start!
   (make-thread (lambda ()
                  (let-values (((result errno) (call)))
                    (thread-yield!)
                    (list result errno))))))

(show "each thread's errno"
      (map thread-join! (list (failing (lambda () (close -1)))
                              (failing (lambda () (open "missing" 0))))))
