;;; The formatters of SRFI 159, the state that they act on, and the ways to combine them.

(define-library (brolga internal show core)
  (import (scheme base)
          (scheme char)
          (brolga internal arguments)
          (only (brolga internal chez pretty-print) check-text-output)
          (brolga internal printing flat)
          (brolga internal show numbers))
  (export show displayed written written-simply each each-in-list nothing nl fl
          fn with with! forked call-with-output
          ;; For the other formatters.
          formatter formatter? run run-all emit captured copy-state restore-variables!
          variable set-variable! setting run-with text-width advance! column-of notation-for)
  (begin
    (define-record-type <formatter>
      (make-formatter action)
      formatter?
      (action formatter-action))

    (define-syntax formatter
      (syntax-rules ()
        ((_ (state) body ...) (make-formatter (lambda (state) body ...)))))

    ;;; State

    (define-record-type state
      (make-state row column variables)
      state?
      (row row-of set-row!)
      (column column-of set-column!)
      (variables variables-of set-variables!)) ; an association list, whose pairs never change

    (define (fresh-state port)
      (make-state 0 0 `((output . ,plain-output) (port . ,port) (string-width . ,string-length)
                        (writer . ,written) (width . 78) (radix . 10) (pad-char . #\space)
                        (ellipsis . "") (word-separator? . ,char-whitespace?))))

    (define (copy-state state) (make-state (row-of state) (column-of state) (variables-of state)))

    (define (restore-variables! state earlier) (set-variables! state (variables-of earlier)))

    (define (variable state name)
      (case name
        ((row) (row-of state))
        ((col) (column-of state))
        (else (let ((entry (assq name (variables-of state)))) (and entry (cdr entry))))))

    (define (set-variable! state name value)
      (case name
        ((row) (check-count 'row value) (set-row! state value))
        ((col) (check-count 'col value) (set-column! state value))
        (else (set-variables! state
                              (let loop ((entries (variables-of state)))
                                (cond ((null? entries) (list (cons name value)))
                                      ((eq? (caar entries) name)
                                       (cons (cons name value) (cdr entries)))
                                      (else (cons (car entries) (loop (cdr entries))))))))))

    ;; A variable's value, once it has been checked.
    (define (setting state name acceptable? expected)
      (let ((value (variable state name)))
        (check name acceptable? expected value)
        value))

    (define (run-with state settings items)
      (let ((saved (map (lambda (entry) (variable state (car entry))) settings)))
        (for-each (lambda (entry) (set-variable! state (car entry) (cdr entry))) settings)
        (run-all state items)
        (for-each (lambda (entry value) (set-variable! state (car entry) value)) settings saved)))

    ;;; Output

    (define (procedure-in state name) (setting state name procedure? "a procedure"))

    (define (text-width state text) ((procedure-in state 'string-width) text))

    ;; Moves the row and column past some text.
    (define (advance! state text)
      (let loop ((i 0) (line-start 0))
        (cond ((= i (string-length text))
               (let ((line (if (= line-start 0) text (string-copy text line-start))))
                 (set-column! state (+ (column-of state) (text-width state line)))))
              ((char=? (string-ref text i) #\newline)
               (set-row! state (+ (row-of state) 1))
               (set-column! state 0)
               (loop (+ i 1) (+ i 1)))
              (else (loop (+ i 1) line-start)))))

    (define (write-plainly state text)
      (write-string text (variable state 'port))
      (advance! state text))

    (define (plain-output text) (formatter (state) (write-plainly state text)))

    (define (emit state text)
      (let ((output (procedure-in state 'output)))
        (if (eq? output plain-output) (write-plainly state text) (run state (output text)))))

    (define (run state item)
      (cond ((formatter? item) ((formatter-action item) state))
            ((string? item) (emit state item))
            ((char? item) (emit state (string item)))
            (else (run state ((procedure-in state 'writer) item)))))

    ;; The last is a tail call, so that an endless formatter runs in constant space.
    (define (run-all state items)
      (cond ((null? items))
            ((null? (cdr items)) (run state (car items)))
            (else (run state (car items)) (run-all state (cdr items)))))

    ;; The text that the items would output. The state does not change.
    (define (captured state items)
      (let ((copy (copy-state state)) (port (open-output-string)))
        (set-variable! copy 'port port)
        (set-variable! copy 'output plain-output)
        (run-all copy items)
        (get-output-string port)))

    ;; Outputs each formatter or other object in turn to a port, or to the current port if the
    ;; destination is #t. If it is #f, the result is the output as a string.
    (define (show destination . items)
      (if destination
          (let ((port (if (eq? destination #t) (current-output-port) destination)))
            (check-text-output 'show port)
            (run-all (fresh-state port) items)
            (if #f #f))
          (captured (fresh-state #f) items)))

    ;;; Formatters

    ;; Gives a formatter that outputs a string or character as it is, and other objects as `written`
    ;; does. A formatter is returned as it is.
    (define (displayed object)
      (cond ((formatter? object) object)
            ((or (string? object) (char? object)) (formatter (state) (run state object)))
            (else (written object))))

    (define (notation-for state labels abbreviates?)
      (let ((radix (variable state 'radix)) (precision (variable state 'precision)))
        (make-notation (lambda (atom)
                         (if (number? atom)
                             (readable-number atom radix precision)
                             (written-text atom)))
                       labels abbreviates? #f)))

    (define (write-with-labels state object labels)
      (write-flat (notation-for state labels #f) object 'form
                  (lambda (piece) (emit state piece) #t)))

    ;; Gives a formatter that outputs an object as `write` does, but with the state's radix and
    ;; precision for numbers.
    (define (written object)
      (formatter (state)
        (write-with-labels state object (and (compound? object) (find-labels object #f)))))

    ;; Like `written`, but does not look for cycles.
    (define (written-simply object) (formatter (state) (write-with-labels state object #f)))

    ;; Gives a formatter that outputs its arguments in turn.
    (define (each . items) (each-in-list items))

    ;; Gives a formatter that outputs a list's elements in turn.
    (define (each-in-list items)
      (check 'each-in-list list? "a list" items)
      (formatter (state) (run-all state items)))

    ;; The formatter that outputs nothing.
    (define nothing (formatter (state) #f))

    ;; The formatter that outputs a newline.
    (define nl (formatter (state) (emit state "\n")))

    ;; The formatter that outputs a newline unless it is at the start of a line.
    (define fl (formatter (state) (unless (= (column-of state) 0) (emit state "\n"))))

    ;; (fn (binding ...) body ...): Gives a formatter that evaluates the body and outputs its
    ;; result. Each binding is a state variable's name, or (name state-variable).
    (define-syntax fn
      (syntax-rules ()
        ((_ (binding ...) body1 body2 ...)
         (formatter (state) (run state (let-variables state (binding ...) body1 body2 ...))))))

    (define-syntax let-variables
      (syntax-rules ()
        ((_ state () . body) (let () . body))
        ((_ state ((name source) . others) . body)
         (let ((name (variable state 'source))) (let-variables state others . body)))
        ((_ state ((name) . others) . body) (let-variables state (name . others) . body))
        ((_ state (name . others) . body) (let-variables state ((name name) . others) . body))))

    ;; (with ((state-variable value) ...) item ...) gives a formatter that outputs the items while
    ;; the state variables have those values.
    (define-syntax with
      (syntax-rules ()
        ((_ ((name value) ...) item ...)
         (let ((settings (list (cons 'name value) ...)) (items (list item ...)))
           (formatter (state) (run-with state settings items))))))

    ;; (with! (state-variable value) ...) gives a formatter that sets the state variables for the
    ;; formatters that follow.
    (define-syntax with!
      (syntax-rules ()
        ((_ (name value) ...) (assigning (list (cons 'name value) ...)))))

    (define (assigning settings)
      (formatter (state)
        (for-each (lambda (entry) (set-variable! state (car entry) (cdr entry))) settings)))

    ;; Gives a formatter that runs `first` on a copy of the state, and then `second` on the state.
    (define (forked first second)
      (formatter (state) (run (copy-state state) first) (run state second)))

    ;; Gives a formatter that passes the output of `producer`, as a string, to `consumer`, and
    ;; outputs what that returns.
    (define (call-with-output producer consumer)
      (check-procedure 'call-with-output consumer)
      (formatter (state) (run state (consumer (captured state (list producer))))))))
