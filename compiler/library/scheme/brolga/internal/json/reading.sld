;;; Reading JSON as a stream of events, and folding those into values.

(define-library (brolga internal json reading)
  (import (scheme base)
          (scheme case-lambda)
          (brolga internal arguments)
          (brolga internal json errors)
          (brolga internal json tokens))
  (export json-nesting-depth-limit json-number-of-character-limit
          json-generator json-fold json-read json-lines-read json-sequence-read)
  (begin
    (define (limit-parameter who)
      (make-parameter +inf.0 (lambda (limit) (check who real? "a real number" limit) limit)))

    ;; (json-nesting-depth-limit [value]): The parameter that holds how deeply arrays and objects
    ;; may nest in JSON that is read.
    (define json-nesting-depth-limit (limit-parameter 'json-nesting-depth-limit))

    ;; (json-number-of-character-limit [value]): The parameter that holds how many characters one
    ;; JSON value may have when it is read.
    (define json-number-of-character-limit (limit-parameter 'json-number-of-character-limit))

    ;; A generator of the events of the next value.
    (define (events-of source)
      (define deepest (json-nesting-depth-limit))
      (define closers '())              ; for the open arrays and objects, innermost first
      (define depth 0)
      (define state 'start)             ; or the last event's kind: `opener`, `key` or `value`

      (define (enter! closer event)
        (set! depth (+ depth 1))
        (when (> depth deepest)
          (refuse source "no deeper nesting than the limit" (opener-of closer)))
        (set! closers (cons closer closers))
        (set! state 'opener)
        event)

      (define (leave!)
        (let ((closer (car closers)))
          (set! depth (- depth 1))
          (set! closers (cdr closers))
          (set! state 'value)
          (if (char=? closer #\]) 'array-end 'object-end)))

      (define (value token)
        (cond ((eqv? token #\[) (enter! #\] 'array-start))
              ((eqv? token #\{) (enter! #\} 'object-start))
              ((or (char? token) (eof-object? token)) (refuse source "a value" token))
              (else (set! state 'value) token)))

      (define (element token)
        (cond ((char=? (car closers) #\]) (value token))
              ((string? token) (set! state 'key) token)
              (else (refuse source "a string for a key" token))))

      (begin-text! source (json-number-of-character-limit))
      (lambda ()
        (if (and (eq? state 'value) (null? closers))
            (eof-object)
            (let ((token (next-token source)))
              (cond ((eq? state 'start) (if (eof-object? token) token (value token)))
                    ((eq? state 'key)
                     (if (eqv? token #\:)
                         (value (next-token source))
                         (refuse source "a colon" token)))
                    ((eqv? token (car closers)) (leave!))
                    ((eq? state 'opener) (element token))
                    ((eqv? token #\,) (element (next-token source)))
                    (else (refuse source (string-append "a comma or " (string (car closers)))
                                  token)))))))

    (define (opener-of closer) (if (char=? closer #\]) #\[ #\{))

    (define (fold-events next combine array-start array-end object-start object-end seed)
      (let loop ((seed seed) (outer '()))
        (let ((event (next)))
          (case event
            ((array-start) (loop (array-start seed) (cons seed outer)))
            ((object-start) (loop (object-start seed) (cons seed outer)))
            ((array-end) (loop (combine (array-end seed) (car outer)) (cdr outer)))
            ((object-end) (loop (combine (object-end seed) (car outer)) (cdr outer)))
            (else (if (eof-object? event) seed (loop (combine event seed) outer)))))))

    (define (read-value source)
      (define (no-items seed) '())
      (define (items->vector items) (list->vector (reverse items)))
      (define (items->alist items)
        (do ((items items (cddr items))
             (entries '() (cons (cons (string->symbol (cadr items)) (car items)) entries)))
            ((null? items) entries)))
      (let ((found (fold-events (events-of source) cons no-items items->vector no-items items->alist
                                '())))
        (if (null? found) (eof-object) (car found))))

    ;; Defines a procedure whose last argument is a port or a generator of characters, and is the
    ;; current input port if left out. The body sees it as a source.
    (define-syntax define-reader
      (syntax-rules ()
        ((_ (name argument ... input) body ...)
         (define name
           (case-lambda
             ((argument ...) (name argument ... (current-input-port)))
             ((argument ... input) (let ((input (open-source 'name input))) body ...)))))))

    ;; Gives a generator of the parts of one JSON value: strings, numbers, booleans, `null`, and the
    ;; symbols `array-start`, `array-end`, `object-start` and `object-end`.
    (define-reader (json-generator input) (events-of input))

    ;; Reads one JSON value, calling (combine value seed) for each value and key. A start procedure
    ;; gives the seed for the inside of an array or object, and an end one makes a value of it.
    (define-reader (json-fold combine array-start array-end object-start object-end seed input)
      (check-procedure 'json-fold combine array-start array-end object-start object-end)
      (fold-events (events-of input) combine array-start array-end object-start object-end seed))

    ;; Reads one JSON value, or gives the end-of-file object. An array becomes a vector, an object
    ;; an association list with symbols for keys, and null the symbol `null`.
    (define-reader (json-read input) (read-value input))

    ;; Gives a generator of the values in JSON Lines.
    (define-reader (json-lines-read input) (lambda () (read-value input)))

    ;; Gives a generator of the values in a JSON text sequence (RFC 7464). It skips broken ones.
    (define-reader (json-sequence-read input)
      (define (record-char) (if (eqv? (peek input) record-separator) (eof-object) (take! input)))
      (define (next-value)
        (do () ((eof-object? (record-char))))
        (if (eof-object? (take! input))
            (eof-object)
            (let ((value (guard (problem ((json-error? problem) (eof-object)))
                           (let* ((record (open-source 'json-sequence-read record-char))
                                  (value (read-value record)))
                             ;; A number that no white space follows may have been cut short.
                             (if (and (number? value) (eof-object? (peek record)))
                                 (eof-object)
                                 value)))))
              (if (eof-object? value) (next-value) value))))
      next-value)))
