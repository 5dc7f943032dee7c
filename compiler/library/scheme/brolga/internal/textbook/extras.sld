;;; What SICP and MIT Scheme exercises take for granted, apart from streams and SRFI 1.

(define-library (brolga internal textbook extras)
  (import (brolga internal primitives)
          (brolga internal arguments)
          (brolga internal control calls)
          (brolga internal lists parts)
          (brolga internal lists sort)
          (brolga internal ports standard))
  (export true false nil 1+ -1+ 1- inc dec add1 sub1 cube identity void runtime real-time
          assert fluid-let list-head sublist sort sort!
          write-line fresh-line call-with-output-string with-output-to-string)
  (begin
    ;; Another name for `#t`.
    (define true #t)

    ;; Another name for `#f`.
    (define false #f)

    ;; The empty list, which is not false.
    (define nil '())

    (define-syntax define-arithmetic
      (syntax-rules ()
        ((_ (name x) result)
         (define (name x)
           (if (or (%fixnum? x) (number? x)) result (%wrong-type 'name "a number" x))))))

    ;; The number plus one.
    (define-arithmetic (1+ x) (%+ x 1))

    ;; The number plus one.
    (define-arithmetic (inc x) (%+ x 1))

    ;; The number plus one.
    (define-arithmetic (add1 x) (%+ x 1))

    ;; The number minus one.
    (define-arithmetic (-1+ x) (%- x 1))

    ;; The number minus one.
    (define-arithmetic (1- x) (%- x 1))

    ;; The number minus one.
    (define-arithmetic (dec x) (%- x 1))

    ;; The number minus one.
    (define-arithmetic (sub1 x) (%- x 1))

    ;; The number to the third power.
    (define-arithmetic (cube x) (%* (%* x x) x))

    ;; Its argument.
    (define (identity x) x)

    ;; The unspecified value, whatever the arguments.
    (define (void . ignored) (if #f #f))

    ;; Inexact seconds from a clock that never goes back. Subtract two readings to time something.
    (define (runtime) (%/ (inexact (current-jiffy)) (jiffies-per-second)))

    ;; Like `runtime`, but in milliseconds.
    (define (real-time) (%* (runtime) 1000))

    ;; Raises an error if `holds?` is false, with the details as its irritants.
    (define assert
      (case-lambda
        ((holds?) (unless holds? (error "assertion failed")))
        ((holds? . details) (unless holds? (apply error "assertion failed:" details)))))

    ;; (fluid-let ((variable value) ...) body ...): Assigns existing variables while control is
    ;; inside the body, and restores them whenever it leaves.
    (define-syntax fluid-let
      (syntax-rules ()
        ((_ bindings body1 body2 ...) (fluid-let-naming bindings () (lambda () body1 body2 ...)))))

    ;; Gives each binding a variable for the value that is not in force.
    (define-syntax fluid-let-naming
      (syntax-rules ()
        ((_ ((variable value) . bindings) (named ...) thunk)
         (fluid-let-naming bindings (named ... (variable other value)) thunk))
        ((_ () ((variable other value) ...) thunk)
         (let ((other value) ...)
           (define (swap!)
             (let ((old variable)) (set! variable other) (set! other old)) ...
             (if #f #f))
           (dynamic-wind swap! thunk swap!)))))

    ;; A new list of the first `count` elements.
    (define (list-head list count) (take-pairs 'list-head list count))

    ;; A new list of the elements from `start` up to but excluding `end`.
    (define (sublist list start end)
      (let ((front (take-pairs 'sublist list end)))
        (check-index 'sublist start 0 (%+ end 1))
        (drop front start)))

    ;; MIT Scheme puts the sequence first and Chez Scheme the procedure, so both orders work.
    (define-syntax define-sort
      (syntax-rules ()
        ((_ (name items less?) vector-result list-result)
         (define (name a b)
           (let* ((swap? (and (procedure? a) (not (procedure? b))))
                  (items (if swap? b a))
                  (less? (if swap? a b)))
             (check-procedure 'name less?)
             (cond ((vector? items) vector-result)
                   ((list? items) list-result)
                   (else (%wrong-type 'name "a list or a vector" items))))))))

    ;; (sort items less?) (sort less? items): A sorted copy of a list or vector. Equal elements keep
    ;; their order.
    (define-sort (sort items less?)
      (sorted-vector less? items)
      (sorted-list less? items))

    ;; (sort! items less?) (sort! less? items): Sorts a list or vector in place, and gives it. Equal
    ;; elements keep their order.
    (define-sort (sort! items less?)
      (begin (sort-vector! less? items) items)
      (do ((pair items (cdr pair)) (sorted (sorted-list less? items) (cdr sorted)))
          ((null? sorted) items)
        (set-car! pair (car sorted))))

    (define (checked-port who port)
      (if (and (output-port? port) (textual-port? port))
          port
          (%wrong-type who "a textual output port" port)))

    ;; (write-line object [port]): Prints the object as `write` does, and then a newline.
    (define write-line
      (case-lambda
        ((x) (write-line x (current-output-port)))
        ((x port) (write x (checked-port 'write-line port)) (newline port))))

    ;; Ends the line, unless nothing has been written on it.
    (define fresh-line
      (case-lambda
        (() (fresh-line (current-output-port)))
        ((port) (unless (%at-line-start? (checked-port 'fresh-line port)) (newline port)))))

    ;; Calls `receiver` on a port, and gives what it wrote there as a string.
    (define (call-with-output-string receiver)
      (check-procedure 'call-with-output-string receiver)
      (let ((port (open-output-string)))
        (receiver port)
        (get-output-string port)))

    ;; Calls the thunk, and gives what it wrote to the current output port as a string.
    (define (with-output-to-string thunk)
      (check-procedure 'with-output-to-string thunk)
      (call-with-output-string
       (lambda (port) (parameterize ((current-output-port port)) (thunk)))))))
