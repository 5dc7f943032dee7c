;;; `foreign-procedure`, which writes a procedure that checks its arguments and calls C.

(define-library (brolga internal ffi calls)
  (import (scheme base)
          (only (rnrs syntax-case)
                syntax-case syntax quasisyntax unsyntax unsyntax-splicing syntax->datum
                datum->syntax generate-temporaries syntax-violation)
          (only (srfi 1) iota any filter-map append-map)
          (only (brolga internal primitives)
                %foreign-function %foreign-call %foreign-call-with-frame %foreign-call-unfinished?
                %suspend-foreign-call %foreign-errno %foreign-ref %foreign-set! %foreign-copy!
                %reference-barrier %make-bytevector)
          (only (brolga internal arguments) rarely)
          (only (brolga internal numeric-vectors elements) s64 f32 f64)
          (only (brolga internal ffi values) checked-address)
          (only (brolga internal ffi conversions) quoted points-into-heap? reads-memory?)
          (only (brolga internal ffi layouts) ftype-size)
          (only (brolga internal ffi frames) frame-head-size)
          (only (brolga internal ffi callables) serve-callbacks)
          (brolga internal ffi signatures)
          (brolga internal ffi placement))
  (export foreign-procedure code-for-procedure)
  (begin
    ;; (foreign-procedure convention ... entry (parameter-type ...) result-type): A procedure that
    ;; calls the C function with that name or address. A type is a name such as `int`, `double`,
    ;; `string`, `u8*` or `void*`; or (* ftype) for a pointer, or (& ftype) for a struct by value.
    (define-syntax foreign-procedure
      (lambda (form)
        (syntax-case form ()
          ((_ convention ... entry (parameter ...) result)
           (let ((name (syntax->datum #'entry)))
             (code-for-procedure
              (parse-signature 'foreign-procedure #'(convention ...) #'(parameter ...) #'result)
              (if (string? name) (string->symbol name) 'foreign-procedure)
              #'(%foreign-function entry 'foreign-procedure))))
          (_ (syntax-violation 'foreign-procedure
                               "expected a name or address, a list of types, and a result's type in"
                               form)))))

    ;; One parameter of the procedure, and the variable that holds it as a word or a flonum.
    (define-record-type argument
      (make-argument passed location parameter operand)
      argument?
      (passed argument-passed)
      (location argument-location)
      (parameter argument-parameter)
      (operand argument-operand))

    ;; `who` names the procedure, and `address` is code for the function's address.
    (define (code-for-procedure signature who address)
      (let* ((plan (place-signature signature))
             (arguments (arguments-of signature plan))
             (bindings (map (lambda (argument number) (binding-for argument number who))
                            arguments
                            (iota (length arguments) 1)))
             (name (datum->syntax (car (generate-temporaries '(name))) who))
             (call (if (fits-registers? signature plan) code-for-direct-call code-for-framed-call)))
        #`(let ((function #,address))
            (let ((#,name (lambda #,(map argument-parameter arguments)
                            (let* #,bindings #,(call signature plan who #'function arguments)))))
              #,name))))

    ;; A result by value goes where an extra first argument points.
    (define (arguments-of signature plan)
      (define (argument passed location)
        (apply make-argument passed location (generate-temporaries '(parameter operand))))
      (let ((result (signature-result signature))
            (declared (map argument (signature-parameters signature) (plan-arguments plan))))
        (if (by-value? result) (cons (argument result (plan-result plan)) declared) declared)))

    (define (binding-for argument number who)
      (let* ((passed (argument-passed argument))
             (role (string-append " for argument " (number->string number)))
             (operand (code-to-c passed who role (argument-parameter argument))))
        #`(#,(argument-operand argument)
           #,(if (by-value? passed) #`(checked-address #,(quoted who) #,operand) operand))))

    ;; As many as a signature's code has room for.
    (define most-direct-operands 14)

    (define (fits-registers? signature plan)
      (let ((parameters (signature-parameters signature)))
        (and (zero? (plan-stack-size plan))
             (<= (length parameters) most-direct-operands)
             (not (any by-value? (cons (signature-result signature) parameters))))))

    ;; See `Signature`, in the runtime's `foreign.rs`.
    (define (signature-code signature)
      (define (passing parameter)
        (let ((element (element-to-c parameter)))
          (cond ((= element f64) 2) ((= element f32) 3) (else 1))))
      (let loop ((parameters (reverse (signature-parameters signature))) (code 0))
        (if (null? parameters)
            (+ (* code 16) (element-from-c (signature-result signature)))
            (loop (cdr parameters) (+ (* code 4) (passing (car parameters)))))))

    ;; Code that keeps alive, until it runs, the objects whose addresses C was given.
    (define (barriers arguments)
      (filter-map (lambda (argument)
                    (let ((scalar (passed-scalar (argument-passed argument))))
                      (and scalar
                           (points-into-heap? scalar)
                           #`(begin (%reference-barrier #,(argument-parameter argument))
                                    (%reference-barrier #,(argument-operand argument))))))
                  arguments))

    (define (code-to-serve who)
      #`(serve-callbacks #,(quoted who) (%suspend-foreign-call #,(quoted who))))

    (define (code-to-read-result signature plan frame)
      (let ((piece (car (location-pieces (plan-result plan)))))
        #`(%foreign-ref #,frame #,(piece-position piece)
                        #,(element-from-c (signature-result signature)))))

    ;; Runs `call`, then gives the value of `result`, and then runs the code in `afterwards`.
    (define (code-to-finish signature call result afterwards)
      (if (signature-errno? signature)
          #`(let* (#,call (errno (%foreign-errno)) (value #,result))
              #,@afterwards
              (values value errno))
          #`(let* (#,call (value #,result)) #,@afterwards value)))

    ;; Nothing is collected while C runs. So the arguments need keeping only through callbacks, and
    ;; while a result that may point into one of them is copied.
    (define (code-for-direct-call signature plan who function arguments)
      (let* ((result (signature-result signature))
             (copies-result? (and (passed-scalar result) (reads-memory? (passed-scalar result)))))
        (code-to-finish
         signature
         #`(raw (let ((raw (%foreign-call #,function #,(signature-code signature)
                                          #,@(map argument-operand arguments))))
                  (if (%foreign-call-unfinished?)
                      (rarely (let ((results #,(code-to-serve who)))
                                #,@(barriers arguments)
                                #,(code-to-read-result signature plan #'results)))
                      raw)))
         (code-from-c result who #'raw)
         (if copies-result? (barriers arguments) '()))))

    ;; Puts the arguments in a frame. After a callback the results are in another.
    (define (code-for-framed-call signature plan who function arguments)
      (let* ((result (signature-result signature))
             (declared (if (by-value? result) (cdr arguments) arguments))
             (copies (map copy-for declared)))
        #`(let ((frame (%make-bytevector #,(+ frame-head-size (plan-stack-size plan)) 0))
                #,@(filter-map values copies))
            #,@(append-map code-to-pass declared copies)
            #,@(if (location-by-reference? (plan-result plan))
                   (list (code-to-put (plan-result plan) (argument-operand (car arguments)) s64))
                   '())
            (%foreign-call-with-frame #,function frame)
            #,(code-to-finish
               signature
               #`(results (if (%foreign-call-unfinished?) (rarely #,(code-to-serve who)) frame))
               (if (by-value? result)
                   (code-to-copy-result (plan-result plan) (argument-operand (car arguments)))
                   (code-from-c result who (code-to-read-result signature plan #'results)))
               (append (barriers declared)
                       (filter-map (lambda (copy) (and copy #`(%reference-barrier #,(car copy))))
                                   copies))))))

    ;; The binding of room for a copy, if the argument is passed by reference, or else #f.
    (define (copy-for argument)
      (and (location-by-reference? (argument-location argument))
           (list (car (generate-temporaries '(copy)))
                 #`(%make-bytevector #,(size-by-value argument) 0))))

    (define (size-by-value argument) (ftype-size (passed-ftype (argument-passed argument))))

    (define (position-in-frame piece)
      (+ (piece-position piece) (if (piece-on-stack? piece) frame-head-size 0)))

    (define (code-to-put location operand element)
      #`(%foreign-set! frame #,(position-in-frame (car (location-pieces location))) #,operand
                       #,element))

    (define (code-to-pass argument copy)
      (let ((location (argument-location argument)) (operand (argument-operand argument)))
        (cond (copy
               (list #`(%foreign-copy! #,(car copy) 0 #,operand 0 #,(size-by-value argument))
                     (code-to-put location (car copy) s64)))
              ((by-value? (argument-passed argument))
               (map (lambda (piece)
                      #`(%foreign-copy! frame #,(position-in-frame piece)
                                        #,operand #,(piece-offset piece) #,(piece-size piece)))
                    (location-pieces location)))
              (else
               (list (code-to-put location operand (element-to-c (argument-passed argument))))))))

    (define (code-to-copy-result location target)
      #`(begin
          #,@(map (lambda (piece)
                    #`(%foreign-copy! #,target #,(piece-offset piece)
                                      results #,(piece-position piece) #,(piece-size piece)))
                  (if (location-by-reference? location) '() (location-pieces location)))
          (if #f #f)))))
