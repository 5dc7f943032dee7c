;;; The generators of SRFI 42. After its variable, each may have (index name), which counts from 0.

(define-library (brolga internal comprehensions generators)
  (import (scheme base)
          (scheme read)
          (only (brolga internal primitives) %wrong-type)
          (only (brolga internal lists search) every)
          (only (brolga internal lists walking) check-list)
          (brolga internal arguments)
          (brolga internal comprehensions loops))
  (export : :list :string :vector :integers :range :real-range :char-range :port :dispatched :let
          :-dispatch-ref :-dispatch-set! make-initial-:-dispatch dispatch-union)
  (begin
    ;; Defines a generator by rules for its forms without an index.
    (define-syntax define-generator
      (syntax-rules ()
        ((_ name (pattern template) ...)
         (define-syntax name
           (syntax-rules (index)
             ((_ continuation variable (index counter) . operands)
              (:parallel continuation
                         (name variable . operands)
                         (:do ((counter 0)) #t ((+ counter 1)))))
             (pattern template) ...)))))

    (define (checked who acceptable? expected object)
      (check who acceptable? expected object)
      object)

    ;;; Containers

    ;; (:list variable [(index i)] list others ...): The generator of the elements of one or more
    ;; lists.
    (define-generator :list
      ((_ k variable list)
       (:do k (let ((whole list))) ((rest whole)) (continues? rest whole)
            (let ((variable (car rest)))) #t ((cdr rest))))
      ((_ k variable list1 list2 ...)
       (:list k variable (joined ':list append list? "a list" list1 list2 ...))))

    (define (continues? rest whole)
      (cond ((pair? rest) #t)
            ((null? rest) #f)
            (else (%wrong-type ':list "a list" whole))))

    (define (joined who join acceptable? expected . parts)
      (for-each (lambda (part) (check who acceptable? expected part)) parts)
      (apply join parts))

    (define-syntax :indexed
      (syntax-rules ()
        ((_ k variable length ref (who join acceptable? expected) part)
         (:do k (let ((whole (checked who acceptable? expected part)))) ((at 0))
              (< at (length whole)) (let ((variable (ref whole at)))) #t ((+ at 1))))
        ((_ k variable length ref (kind ...) part ...)
         (:indexed k variable length ref (kind ...) (joined kind ... part ...)))))

    ;; (:string variable [(index i)] string others ...): The generator of the characters of one or
    ;; more strings.
    (define-generator :string
      ((_ k variable string1 string2 ...)
       (:indexed k variable string-length string-ref (':string string-append string? "a string")
                 string1 string2 ...)))

    ;; (:vector variable [(index i)] vector others ...): The generator of the elements of one or
    ;; more vectors.
    (define-generator :vector
      ((_ k variable vector1 vector2 ...)
       (:indexed k variable vector-length vector-ref (':vector vector-append vector? "a vector")
                 vector1 vector2 ...)))

    ;;; Ranges

    ;; (:integers variable [(index i)]): The generator of 0, 1, 2 and so on, without end.
    (define-generator :integers
      ((_ k variable) (:do k ((variable 0)) #t ((+ variable 1)))))

    (define (whole-number object) (checked ':range exact-integer? "an exact integer" object))

    (define (nonzero who step)
      (if (zero? step) (%wrong-type who "a step other than zero" step) step))

    ;; (:range variable [(index i)] stop) (:range variable [(index i)] start stop [step]): The
    ;; generator of the exact integers from `start` or 0 to just before `stop`, which lie `step` or
    ;; 1 apart.
    (define-generator :range
      ((_ k variable stop) (:range k variable 0 stop))
      ((_ k variable start stop)
       (:do k (let ((first (whole-number start)) (past (whole-number stop))))
            ((variable first)) (< variable past) (let ()) #t ((+ variable 1))))
      ((_ k variable start stop step)
       (:do k (let ((first (whole-number start))
                    (past (whole-number stop))
                    (stride (nonzero ':range (whole-number step)))))
            ((variable first)) (if (> stride 0) (< variable past) (> variable past))
            (let ()) #t ((+ variable stride)))))

    (define (real-number object) (checked ':real-range real? "a real number" object))

    ;; (:real-range variable [(index i)] stop) (:real-range variable [(index i)] start stop [step]):
    ;; As `:range`, for any real numbers. Each value is computed from its index, so that rounding
    ;; errors do not add up, and is inexact if any operand is.
    (define-generator :real-range
      ((_ k variable stop) (:real-range k variable 0 stop 1))
      ((_ k variable start stop) (:real-range k variable start stop 1))
      ((_ k variable start stop step)
       (:do k (let ((first (real-number start))
                    (past (real-number stop))
                    (stride (nonzero ':real-range (real-number step)))))
            ((count 0)
             (limit (/ (- past first) stride))
             (origin (if (and (exact? past) (exact? stride)) first (inexact first))))
            (< count limit)
            (let ((variable (+ origin (* count stride))))) #t ((+ count 1) limit origin))))

    (define (code-of object) (char->integer (checked ':char-range char? "a character" object)))

    ;; The surrogates are not characters.
    (define (next-code code) (if (= code #xD7FF) #xE000 (+ code 1)))

    ;; (:char-range variable [(index i)] first last): The generator of the characters from `first`
    ;; up to and including `last`.
    (define-generator :char-range
      ((_ k variable first last)
       (:do k (let ((low (code-of first)) (high (code-of last)))) ((code low)) (<= code high)
            (let ((variable (integer->char code)))) #t ((next-code code)))))

    ;;; Others

    ;; (:port variable [(index i)] port [reader]): The generator of what `reader`, or `read`, takes
    ;; from `port`, until the end of the file.
    (define-generator :port
      ((_ k variable port) (:port k variable port read))
      ((_ k variable port reader)
       (:do k (let ((source (checked ':port input-port? "an input port" port))
                    (next (checked ':port procedure? "a procedure" reader))))
            ((variable (next source))) (not (eof-object? variable)) (let ()) #t ((next source)))))

    ;; (:let variable [(index i)] value): The generator of one value.
    (define-generator :let
      ((_ k variable value) (:do k (let ((variable value))) () #t (let ()) #f ())))

    ;;; Dispatch

    ;; No program can name this, so no generator yields it.
    (define-record-type %end (make-end) end?)

    (define (dispatched-procedure who dispatcher arguments)
      (check-procedure who dispatcher)
      (let ((next (dispatcher arguments)))
        (unless (procedure? next) (%wrong-type who "arguments that a generator takes" arguments))
        next))

    (define-syntax :procedure
      (syntax-rules ()
        ((_ k variable procedure)
         (:do k (let ((next procedure))) ((variable (next %end))) (not (eq? variable %end))
              (let ()) #t ((next %end))))))

    ;; (:dispatched variable [(index i)] dispatcher argument others ...): The generator of the
    ;; values of the procedure that `dispatcher` returns for a list of the arguments, which is of
    ;; the kind that `:generator-proc` makes.
    (define-generator :dispatched
      ((_ k variable dispatcher argument1 argument2 ...)
       (:procedure k variable
                   (dispatched-procedure ':dispatched dispatcher (list argument1 argument2 ...)))))

    ;; (: variable [(index i)] argument others ...): The generator that chooses another by the types
    ;; of its arguments: lists, strings, vectors, the bounds of a range, or a port.
    (define-generator :
      ((_ k variable argument1 argument2 ...)
       (:procedure k variable
                   (dispatched-procedure ': (:-dispatch-ref) (list argument1 argument2 ...)))))

    (define (initial-dispatcher arguments)
      (define (all? acceptable? fewest most)
        (and (<= fewest (length arguments) most) (every acceptable? arguments)))
      (define-syntax with-bounds
        (syntax-rules ()
          ((_ generator)
           (let-values (((start stop step) (range-bounds arguments)))
             (:generator-proc (generator start stop step))))))
      (check-list ': arguments)
      (cond ((null? arguments) 'SRFI42)
            ((all? exact-integer? 1 3) (with-bounds :range))
            ((every list? arguments) (:generator-proc (:list (apply append arguments))))
            ((every string? arguments) (:generator-proc (:string (apply string-append arguments))))
            ((every vector? arguments) (:generator-proc (:vector (apply vector-append arguments))))
            ((all? real? 1 3) (with-bounds :real-range))
            ((all? char? 2 2) (:generator-proc (:char-range (car arguments) (cadr arguments))))
            ((all? input-port? 1 1) (:generator-proc (:port (car arguments))))
            ((and (= (length arguments) 2) (input-port? (car arguments))
                  (procedure? (cadr arguments)))
             (:generator-proc (:port (car arguments) (cadr arguments))))
            (else #f)))

    (define (range-bounds arguments)
      (case (length arguments)
        ((1) (values 0 (car arguments) 1))
        ((2) (values (car arguments) (cadr arguments) 1))
        (else (apply values arguments))))

    ;; The dispatcher that `:` starts with.
    (define (make-initial-:-dispatch) initial-dispatcher)

    (define installed (list initial-dispatcher))

    ;; The dispatcher that `:` uses.
    (define (:-dispatch-ref) (car installed))

    ;; Makes `:` use `dispatcher`, which turns a list of arguments into a generator procedure or #f.
    (define (:-dispatch-set! dispatcher)
      (check-procedure ':-dispatch-set! dispatcher)
      (set-car! installed dispatcher))

    ;; A dispatcher that takes the arguments that just one of the two takes.
    (define (dispatch-union dispatcher1 dispatcher2)
      (define (as-list name) (if (list? name) name (list name)))
      (check-procedure 'dispatch-union dispatcher1 dispatcher2)
      (lambda (arguments)
        (let ((first (dispatcher1 arguments)) (second (dispatcher2 arguments)))
          (cond ((null? arguments) (append (as-list first) (as-list second)))
                ((and first second)
                 (error "dispatch-union: both dispatchers take the arguments" arguments))
                (else (or first second))))))))
