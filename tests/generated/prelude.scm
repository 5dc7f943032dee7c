;;; What every generated program may use.
(import (scheme base) (scheme case-lambda) (scheme inexact) (scheme complex) (scheme write) (srfi 151))

(define-record-type point (make-point x y) point? (x point-x) (y point-y set-point-y!))

(define setting (make-parameter 0))

(define (note value)
  (write value)
  (write-char #\space))

(define (fold-numbers combine seed numbers)
  (if (null? numbers)
      seed
      (combine (car numbers) (fold-numbers combine seed (cdr numbers)))))

;; Prints the outcome of a case, whatever it is.
(define (try thunk)
  (note (guard (problem ((error-object? problem)
                         (cons (error-object-message problem) (error-object-irritants problem)))
                        (else problem))
          (with-exception-handler
           (lambda (raised) (if (number? raised) 1 (raise raised)))
           thunk)))
  (newline))
