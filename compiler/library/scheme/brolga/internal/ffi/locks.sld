;;; Locks and counters in C's memory. Each is a 64-bit integer that changes atomically, so threads
;;; of C's and other processes may share it.

(define-library (brolga internal ffi locks)
  (import (scheme base)
          (scheme case-lambda)
          (only (rnrs syntax-case) syntax-case syntax quasisyntax unsyntax syntax-violation)
          (only (brolga internal primitives) %foreign-ref %foreign-set! %foreign-exchange!)
          (only (brolga internal numeric-vectors elements) s64)
          (only (brolga weak) make-guardian)
          (only (brolga internal ffi scalars) scalar-class)
          (only (brolga internal ffi values) checked-address)
          (only (brolga internal ffi pointers) ftype-pointer-address)
          (only (brolga internal ffi tags) code-for-address)
          (brolga internal ffi layouts)
          (brolga internal ffi paths))
  (export ftype-init-lock! ftype-lock! ftype-spin-lock! ftype-unlock!
          ftype-locked-incr! ftype-locked-decr! ftype-guardian)
  (begin
    (define (word? type)
      (and (eq? (ftype-kind type) 'scalar)
           (= (ftype-size type) 8)
           (eq? (scalar-class (ftype-scalar type)) 'integer)
           (not (ftype-big-endian? type))))

    ;; Expands a form like `ftype-&ref` into the code that `act` writes for the word's address.
    (define (code-at-word who form act)
      (define (finish place)
        (unless (and (word? (place-type place)) (not (place-bits place)))
          (syntax-violation who "the field must be a 64-bit integer in the machine's order:"
                            form))
        #`(let ((address (+ #,(code-for-base who place) #,(code-for-offset who place))))
            #,(act #'address)))
      (syntax-case form ()
        ((_ name path pointer) (code-at-place who #'name #'path #'pointer #f finish))
        ((_ name path pointer index) (code-at-place who #'name #'path #'pointer #'index finish))))

    ;; Adds to the word, and tells whether it is then zero.
    (define (add-to-word! address amount)
      (let ((old (%foreign-ref address 0 s64)))
        (if (%foreign-exchange! address old (+ old amount))
            (zero? (+ old amount))
            (add-to-word! address amount))))

    (define (clear-word! address)
      (unless (%foreign-exchange! address (%foreign-ref address 0 s64) 0)
        (clear-word! address)))

    ;; (ftype-init-lock! name (accessor ...) pointer [index]): Makes a 64-bit field an open lock.
    (define-syntax ftype-init-lock!
      (lambda (form)
        (code-at-word 'ftype-init-lock! form
                      (lambda (address) #`(%foreign-set! #,address 0 0 #,s64)))))

    ;; (ftype-lock! name (accessor ...) pointer [index]): Takes a lock if it is open, and tells
    ;; whether it was.
    (define-syntax ftype-lock!
      (lambda (form)
        (code-at-word 'ftype-lock! form (lambda (address) #`(%foreign-exchange! #,address 0 1)))))

    ;; (ftype-spin-lock! name (accessor ...) pointer [index]): Takes a lock, trying until it is
    ;; open.
    (define-syntax ftype-spin-lock!
      (lambda (form)
        (code-at-word 'ftype-spin-lock! form
                      (lambda (address)
                        #`(let try () (unless (%foreign-exchange! #,address 0 1) (try)))))))

    ;; (ftype-unlock! name (accessor ...) pointer [index]): Opens a lock.
    (define-syntax ftype-unlock!
      (lambda (form)
        (code-at-word 'ftype-unlock! form (lambda (address) #`(clear-word! #,address)))))

    ;; (ftype-locked-incr! name (accessor ...) pointer [index]): Adds one to a 64-bit field
    ;; atomically, and tells whether it is then zero.
    (define-syntax ftype-locked-incr!
      (lambda (form)
        (code-at-word 'ftype-locked-incr! form (lambda (address) #`(add-to-word! #,address 1)))))

    ;; (ftype-locked-decr! name (accessor ...) pointer [index]): Takes one from a 64-bit field
    ;; atomically, and tells whether it is then zero.
    (define-syntax ftype-locked-decr!
      (lambda (form)
        (code-at-word 'ftype-locked-decr! form (lambda (address) #`(add-to-word! #,address -1)))))

    ;; (ftype-guardian name): A guardian for pointers to an ftype that starts with a 64-bit count of
    ;; references. Each pointer that dies takes one from its count, and is returned if that leaves
    ;; zero.
    (define-syntax ftype-guardian
      (lambda (form)
        (syntax-case form ()
          ((_ name)
           (let ((type (named-ftype 'ftype-guardian #'name)))
             (unless (starts-with-word? type)
               (syntax-violation 'ftype-guardian
                                 "the ftype must start with a 64-bit integer in the machine's \
                                  order:"
                                 form #'name))
             #`(make-counting-guardian
                (lambda (pointer) #,(code-for-address type 'ftype-guardian "" #'pointer))))))))

    (define (starts-with-word? type)
      (case (ftype-kind type)
        ((struct) (and (pair? (ftype-fields type))
                       (starts-with-word? (field-type (car (ftype-fields type))))))
        ((union) (let ((types (map field-type (ftype-fields type))))
                   (and (memq #t (map starts-with-word? types)) #t)))
        ((array) (starts-with-word? (ftype-element type)))
        (else (word? type))))

    (define (make-counting-guardian address-in)
      (define dead (make-guardian))
      (define guardian
        (case-lambda
          ((pointer)
           (checked-address 'ftype-guardian (address-in pointer))
           (dead pointer))
          (()
           (let ((pointer (dead)))
             (if (and pointer (not (add-to-word! (ftype-pointer-address pointer) -1)))
                 (guardian)
                 pointer)))))
      guardian)))
