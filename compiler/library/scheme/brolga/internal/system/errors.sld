;;; The errors that come from system calls.

(define-library (brolga internal system errors)
  (import (brolga internal primitives)
          (brolga internal arguments)
          (only (brolga internal control exceptions) guard)
          (only (brolga internal conditions errors) compound? error-origin))
  (export posix-error? posix-error-name posix-error-message
          ;; For the other standard libraries.
          retrying-after-collection)
  (begin
    (define (errno-of object)
      (and (compound? object)
           (let ((origin (error-origin object)))
             (and (pair? origin) (pair? (cddddr origin)) (car (cddddr origin))))))

    ;; Whether an object is an error that the system reported, whichever library made the call.
    (define (posix-error? object) (if (errno-of object) #t #f))

    ;; Gives the name of a POSIX error's `errno` as a symbol, such as `ENOENT`.
    (define (posix-error-name error)
      (check 'posix-error-name posix-error? "a POSIX error" error)
      (%errno-name (errno-of error)))

    ;; Gives the system's reason for a POSIX error, such as "No such file or directory".
    (define (posix-error-message error)
      (check 'posix-error-message posix-error? "a POSIX error" error)
      (%errno-reason (errno-of error)))

    ;; When descriptors have run out, a collection closes those that nothing can reach.
    (define (retrying-after-collection thunk)
      (guard (problem ((and (errno-of problem) (%out-of-descriptors? (errno-of problem)))
                       (%collect)
                       (thunk)))
        (thunk)))))
