;;; The loops that make calls for Rust, which never calls Scheme itself: those of the interpreter
;;; inside an executable, and those of the expander.

(define-library (brolga internal eval bridge)
  (import (brolga internal primitives)
          (only (brolga internal control dynamic-state) dynamic-wind)
          (only (brolga internal threads waiting) pin-thread! unpin-thread!))
  (export apply-interpreted complete)
  (begin
    ;; Compiled code comes here to call a procedure that `eval` made.
    (define (apply-interpreted procedure arguments)
      (drive #f procedure arguments))

    ;; Steps the interpreter, and makes its calls of compiled procedures. `waiting` holds its
    ;; frames, or is #f if it has none. Without a procedure, the step returns `argument` to them.
    (define (drive waiting procedure argument)
      (let* ((next (%step waiting procedure argument))
             (waiting (vector-ref next 0))
             (procedure (vector-ref next 1))
             (argument (vector-ref next 2))
             (compiled? (vector-ref next 3)))
        (cond ((and compiled? waiting) (drive waiting #f (%apply procedure argument)))
              (compiled? (%apply procedure argument))
              ((or waiting procedure) (drive waiting procedure argument))
              (else argument))))

    ;; Makes the calls that an expansion asks for, and gives its result. A reply is a list of the
    ;; result, or a vector of the expansion's token, a procedure and its arguments. Expansions must
    ;; end in the opposite order to that in which they began, so no other thread runs meanwhile.
    (define (complete reply)
      (if (pair? reply)
          (car reply)
          (let ((token (vector-ref reply 0))
                (pinned? #t))
            (pin-thread!)
            (dynamic-wind (lambda () #f)
                          (lambda () (answer token reply))
                          (lambda ()
                            (%abandon-expansion token)
                            (when pinned?
                              (set! pinned? #f)
                              (unpin-thread!)))))))

    (define (answer token reply)
      (if (pair? reply)
          (car reply)
          (let ((value (%apply (vector-ref reply 1) (vector-ref reply 2))))
            (answer token (%resume-expansion token value)))))))
