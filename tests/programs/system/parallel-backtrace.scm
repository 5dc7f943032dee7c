;;; An error in a worker that nothing catches is reported where it happened. A warning is no error.
(import (scheme base) (brolga parallel) (only (rnrs) condition make-warning make-message-condition))

(define (first-of item)
  (when (null? item)
    (raise-continuable (condition (make-warning) (make-message-condition "it is empty"))))
  (list (car item)))

(define (firsts items)
  (list (parallel-map (lambda (item) (list (first-of item))) items)))

(write-string (if (pair? (firsts '((1) () (3)))) "some" "none"))
