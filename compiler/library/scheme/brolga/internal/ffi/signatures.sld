;;; Parses the conventions and types of a C function, for calls and callbacks alike.

(define-library (brolga internal ffi signatures)
  (import (scheme base)
          (only (rnrs syntax-case) syntax-case syntax syntax->datum syntax-violation)
          (only (brolga internal numeric-vectors elements) u64 s64)
          (brolga internal ffi scalars)
          (brolga internal ffi layouts)
          (only (brolga internal ffi conversions) code-for-argument code-for-result)
          (only (brolga internal ffi tags) code-for-address code-for-pointer))
  (export parse-signature function-signature signature-parameters signature-result signature-errno?
          passed-scalar passed-ftype by-value? passed-float? element-to-c element-from-c
          code-to-c code-from-c)
  (begin
    (define-record-type signature
      (make-signature parameters result errno?)
      signature?
      (parameters signature-parameters)
      (result signature-result)
      (errno? signature-errno?))        ; whether `errno` is a second result

    ;; The type of a parameter or a result: a scalar, a pointer to an ftype, or an ftype by value.
    (define-record-type passed
      (make-passed scalar ftype by-value?)
      passed?
      (scalar passed-scalar)            ; #f for the other two
      (ftype passed-ftype)
      (by-value? by-value?))

    (define (function-signature who type)
      (syntax-case (ftype-signature type) ()
        (((convention ...) (parameter ...) result)
         (parse-signature who #'(convention ...) #'(parameter ...) #'result))))

    (define (parse-signature who conventions parameters result)
      (let loop ((conventions conventions) (fixed-count (length parameters)) (errno? #f))
        (if (null? conventions)
            (make-signature (parse-parameters who parameters fixed-count)
                            (parse-passed who result)
                            errno?)
            (let ((convention (syntax->datum (car conventions))) (others (cdr conventions)))
              (cond ((memq convention '(#f __cdecl __collect_safe __atomic))
                     (loop others fixed-count errno?))
                    ((eq? convention '__errno) (loop others fixed-count #t))
                    ((eq? convention '__varargs) (loop others 1 errno?))
                    ((fixed-count-in convention (length parameters))
                     => (lambda (count) (loop others count errno?)))
                    (else
                     (syntax-violation who
                                       "expected __errno, __collect_safe, __varargs, or \
                                        (__varargs_after count) with at most as many as there \
                                        are parameters, but got"
                                       (car conventions))))))))

    (define (fixed-count-in convention most)
      (and (list? convention)
           (= (length convention) 2)
           (eq? (car convention) '__varargs_after)
           (let ((count (cadr convention)))
             (and (exact-integer? count) (<= 1 count most) count))))

    ;; On both targets, all that sets the variable parameters apart is that a float is a double.
    (define (parse-parameters who forms fixed-count)
      (if (null? forms)
          '()
          (let* ((passed (parse-passed who (car forms))) (scalar (passed-scalar passed)))
            (when (and scalar (eq? (scalar-class scalar) 'void))
              (syntax-violation who "a function with no parameters has (), not" (car forms)))
            (cons (if (and (<= fixed-count 0) (passed-float? passed))
                      (make-passed (find-scalar 'double) #f #f)
                      passed)
                  (parse-parameters who (cdr forms) (- fixed-count 1))))))

    (define (parse-passed who form)
      (define (refuse message) (syntax-violation who message form))
      (syntax-case form ()
        ((word name)
         (memq (syntax->datum #'word) '(* &))
         (let ((type (named-ftype who #'name)) (by-value? (eq? (syntax->datum #'word) '&)))
           (when (and by-value? (memq (ftype-kind type) '(array function)))
             (refuse "C passes an array or a function only by a pointer, as in (* name), not"))
           (make-passed #f type by-value?)))
        (name
         (let* ((type (find-ftype #'name))
                (scalar (cond ((not type) (find-scalar (syntax->datum #'name)))
                              ((eq? (ftype-kind type) 'scalar) (ftype-scalar type))
                              (else (refuse "expected (* name) for a pointer, or (& name) for a \
                                             value, but got")))))
           (unless scalar
             (refuse "expected a type such as int, double, string, void* or (* name), but got"))
           (when (and type (ftype-big-endian? type))
             (refuse "an argument or a result is always in the machine's byte order, unlike"))
           (make-passed scalar #f #f)))))

    (define (passed-float? passed)
      (and (passed-scalar passed) (float-scalar? (passed-scalar passed))))

    ;; The elements as which a register is written and read.
    (define (element-to-c passed)
      (if (passed-float? passed) (scalar-element (passed-scalar passed)) s64))

    (define (element-from-c passed)
      (if (passed-scalar passed) (scalar-element (passed-scalar passed)) u64))

    ;; Checks a variable, and gives a word or a flonum. For an ftype by value, that is its address.
    (define (code-to-c passed who role value)
      (if (passed-scalar passed)
          (code-for-argument (passed-scalar passed) who role value)
          (code-for-address (passed-ftype passed) who role value)))

    (define (code-from-c passed who raw)
      (if (passed-scalar passed)
          (code-for-result (passed-scalar passed) who raw)
          (code-for-pointer (passed-ftype passed) raw)))))
