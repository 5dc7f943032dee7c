;;; `foreign-callable`, which writes the procedure that takes a callback's arguments from a frame,
;;; and puts its result there.

(define-library (brolga internal ffi callbacks)
  (import (scheme base)
          (only (rnrs syntax-case)
                syntax-case syntax quasisyntax unsyntax unsyntax-splicing generate-temporaries
                syntax-violation)
          (only (srfi 1) filter-map)
          (only (brolga internal primitives)
                %foreign-ref %foreign-set! %foreign-copy! %bytevector-address %make-bytevector
                %reference-barrier %+)
          (only (brolga internal arguments) check-procedure)
          (only (brolga internal numeric-vectors elements) u64)
          (only (brolga internal ffi conversions) points-into-heap?)
          (only (brolga internal ffi layouts) ftype-size)
          (only (brolga internal ffi frames) frame-words frame-stack-arguments)
          (only (brolga internal ffi callables) make-callable current-turn check-turn)
          (brolga internal ffi signatures)
          (brolga internal ffi placement))
  (export foreign-callable code-for-callable)
  (begin
    ;; (foreign-callable convention ... procedure (parameter-type ...) result-type): A code object
    ;; through which C can call the procedure. `foreign-callable-entry-point` gives its address.
    (define-syntax foreign-callable
      (lambda (form)
        (syntax-case form ()
          ((_ convention ... expression (parameter ...) result)
           #`(let ((procedure expression))
               (check-procedure 'foreign-callable procedure)
               #,(code-for-callable
                  (parse-signature 'foreign-callable #'(convention ...) #'(parameter ...) #'result)
                  #'procedure)))
          (_ (syntax-violation 'foreign-callable
                               "expected a procedure, a list of types, and a result's type in"
                               form)))))

    ;; `procedure` is a variable. A result by value goes where an extra first argument points. That
    ;; is a copy, like each struct that came in registers, so a late write cannot reach C's stack.
    (define (code-for-callable signature procedure)
      (let* ((plan (place-signature signature))
             (result (signature-result signature))
             (parameters (signature-parameters signature))
             (copies (map copy-for parameters (plan-arguments plan)))
             (arguments (map code-for-argument parameters (plan-arguments plan) copies)))
        #`(let ((latest-result #f))
            (make-callable
             (lambda (frame)
               (let* ((turn (current-turn frame))
                      #,@(filter-map values copies)
                      #,@(if (by-value? result) (list #`(room #,(code-for-room result))) '())
                      (value (#,procedure
                              #,@(if (by-value? result) (list (code-for-copy result #'room)) '())
                              #,@arguments)))
                 #,@(filter-map (lambda (copy) (and copy #`(%reference-barrier #,(car copy))))
                                copies)
                 (check-turn frame turn)
                 #,(if (by-value? result)
                       (code-to-copy-result result (plan-result plan))
                       (code-to-put-result result (plan-result plan)))))))))

    (define (code-for-room passed) #`(%make-bytevector #,(ftype-size (passed-ftype passed)) 0))

    (define (code-for-copy passed room)
      (code-from-c passed 'foreign-callable #`(%bytevector-address #,room)))

    (define (in-registers? location)
      (let ((pieces (location-pieces location)))
        (or (null? pieces) (not (piece-on-stack? (car pieces))))))

    ;; The binding of a bytevector in which a struct's registers are put together, or #f.
    (define (copy-for passed location)
      (and (by-value? passed)
           (in-registers? location)
           (not (location-by-reference? location))
           (list (car (generate-temporaries '(copy)))
                 #`(let ((bytes #,(code-for-room passed)))
                     #,@(map (lambda (piece)
                               #`(%foreign-copy! bytes #,(piece-offset piece)
                                                 frame #,(piece-position piece)
                                                 #,(piece-size piece)))
                             (location-pieces location))
                     bytes))))

    (define (code-for-stack) #`(%foreign-ref frame #,frame-stack-arguments #,u64))

    (define (code-to-get location element)
      #`(%foreign-ref #,(if (in-registers? location) #'frame (code-for-stack))
                      #,(piece-position (car (location-pieces location)))
                      #,element))

    (define (code-for-argument passed location copy)
      (cond (copy (code-for-copy passed (car copy)))
            ((and (by-value? passed) (not (location-by-reference? location)))
             (code-from-c passed 'foreign-callable
                          #`(%+ #,(code-for-stack)
                                #,(piece-position (car (location-pieces location))))))
            (else
             (code-from-c passed 'foreign-callable
                          (code-to-get location (element-from-c passed))))))

    ;; C may go on using a string or a bytevector, so the latest is kept.
    (define (code-to-put-result passed location)
      (let ((scalar (passed-scalar passed)))
        #`(let ((operand #,(code-to-c passed 'foreign-callable " for the result" #'value)))
            #,@(if (and scalar (points-into-heap? scalar))
                   (list #'(%reference-barrier latest-result)
                         #'(set! latest-result (cons value operand)))
                   '())
            (%foreign-set! frame #,(piece-position (car (location-pieces location))) operand
                           #,(element-to-c passed)))))

    (define (code-to-copy-result passed location)
      (if (location-by-reference? location)
          #`(let ((target #,(code-to-get location u64)))
              (%foreign-copy! target 0 room 0 #,(ftype-size (passed-ftype passed)))
              (%foreign-set! frame #,frame-words target #,u64))
          #`(begin
              #,@(map (lambda (piece)
                        #`(%foreign-copy! frame #,(piece-position piece)
                                          room #,(piece-offset piece) #,(piece-size piece)))
                      (location-pieces location))
              (%reference-barrier room))))))
