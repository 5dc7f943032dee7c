;;; Conditions, as R6RS sees them. A compound condition is an error object, and an error object's
;;; components are worked out when they are first wanted.

(define-library (brolga internal conditions objects)
  (import (brolga internal primitives)
          (brolga internal arguments)
          (brolga internal conditions types)
          (brolga internal conditions errors))
  (export condition (rename error-object? condition?) simple-conditions
          condition-predicate condition-accessor
          ;; For the other standard libraries.
          condition-type? has-component? required-component component-field)
  (begin
    (define compound-type (%make-record-type-descriptor 'condition error-type #f #t #t '#()))

    ;; Joins conditions into one that has all their components, in order.
    (define (condition . conditions)
      (let ((components (let join ((rest conditions))
                          (if (null? rest)
                              '()
                              (let ((first (components-of 'condition (car rest))))
                                (%append first (join (cdr rest))))))))
        (%make-record compound-type
                      (first-field components &message "")
                      (first-field components &irritants '())
                      (cond ((first-of components &lexical) 'read)
                            ((first-of components &i/o-filename) 'file)
                            (else #f))
                      describe-condition
                      components)))

    ;; A fresh list of the simple conditions that make up a condition.
    (define (simple-conditions condition)
      (list-copy (components-of 'simple-conditions condition)))

    (define (components-of who condition)
      (cond ((%record? condition &condition) (%list condition))
            ((not (compound? condition)) (%wrong-type who "a condition" condition))
            ((error-components condition))
            (else (set-error-components! condition (take-apart condition))
                  (error-components condition))))

    (define (first-of components type)
      (cond ((null? components) #f)
            ((%record? (car components) type) (car components))
            (else (first-of (cdr components) type))))

    (define (first-field components type default)
      (let ((component (first-of components type)))
        (if component (%record-ref component type 0 'condition) default)))

    ;; The first field of a condition's first component of a type, which must declare that field.
    (define (component-field condition type default)
      (first-field (components-of 'condition condition) type default))

    (define (find-component object type)
      (if (compound? object)
          (first-of (components-of 'condition object) type)
          (and (%record? object type) object)))

    (define (has-component? object type)
      (if (find-component object type) #t #f))

    (define (required-component who condition type)
      (or (find-component condition type)
          (%wrong-type who
                       (%string-append "a condition of type "
                                       (symbol->string (record-type-name type)))
                       condition)))

    (define (condition-type? object)
      (and (record-type-descriptor? object) (%subtype? object &condition)))

    ;; Gives a procedure that tells whether an object is a condition with a component of a type.
    (define (condition-predicate type)
      (check 'condition-predicate condition-type? "a condition type" type)
      (lambda (object) (has-component? object type)))

    ;; Gives a procedure that applies `accessor` to a condition's first component of a type.
    (define (condition-accessor type accessor)
      (check 'condition-accessor condition-type? "a condition type" type)
      (check-procedure 'condition-accessor accessor)
      (lambda (condition) (accessor (required-component 'condition-accessor condition type))))

    (define (take-apart error)
      (let ((origin (error-origin error))
            (message (error-object-message error))
            (irritants (error-object-irritants error)))
        (cond (origin (fault-components (cadr origin) (caddr origin) (cadddr origin)
                                        message irritants))
              ((and (or (not message) (symbol? message))
                    (pair? irritants)
                    (string? (car irritants)))
               (cons (%make-record &error) (account message (car irritants) (cdr irritants))))
              (else (cons (%make-record &error) (account #f message irritants))))))

    (define (account who message irritants)
      (let ((rest (%list (%make-record &message message) (%make-record &irritants irritants))))
        (if who (cons (%make-record &who who) rest) rest)))

    ;; A fault's message starts with "who: ", if there is a `who`.
    (define (fault-components cause who port message irritants)
      (%append (cause-components cause port irritants)
               (if who
                   (account (string->symbol who)
                            (substring message (%+ (string-length who) 2) (string-length message))
                            irritants)
                   (account #f message irritants))))

    ;; The causes are the names that the runtime gives to its kinds of fault.
    (define (cause-components cause port irritants)
      (define subject (and (pair? irritants) (car irritants)))
      (define (with-port . components)
        (if port (%append components (%list (%make-record &i/o-port port))) components))
      (case cause
        ((read) (with-port (%make-record &lexical) (%make-record &i/o-read)))
        ((file) (with-port (if subject (%make-record &i/o-filename subject) (%make-record &i/o))))
        ((file-missing) (%list (%make-record &i/o-file-does-not-exist subject)))
        ((file-exists) (%list (%make-record &i/o-file-already-exists subject)))
        ((file-protected) (%list (%make-record &i/o-file-protection subject)))
        ((file-read-only) (%list (%make-record &i/o-file-is-read-only subject)))
        ((input) (with-port (%make-record &i/o-read)))
        ((output) (with-port (%make-record &i/o-write)))
        ((position) (with-port (%make-record &i/o-invalid-position subject)))
        ((decoding) (%list (%make-record &i/o-decoding port)))
        ((encoding) (%list (%make-record &i/o-encoding port subject)))
        ;; `eval` has no irritants, and puts its form where other faults have their port.
        ((syntax) (%list (%make-record &syntax
                                       (or subject port)
                                       (and subject (pair? (cdr irritants)) (cadr irritants)))))
        ((undefined) (%list (%make-record &undefined)))
        ((restriction) (%list (%make-record &implementation-restriction)))
        ((non-continuable) (%list (%make-record &non-continuable)))
        (else (%list (%make-record &assertion)))))

    ;; The report of an uncaught condition: who, message and irritants, then what they leave unsaid.
    (define (describe-condition condition)
      (let* ((components (error-components condition))
             (who (first-field components &who #f))
             (message (first-field components &message #f))
             (irritants (error-object-irritants condition))
             (fill-in (first-field components &format #f))
             (text (cond ((not message) "uncaught condition")
                         (fill-in (fill-in (as-text message) irritants))
                         (else (as-text message)))))
        (let loop ((text (append-irritants (if who (%string-append (as-text who) ": " text) text)
                                           (if (and message fill-in) '() irritants)))
                   (rest components))
          (if (null? rest)
              text
              (loop (append-irritants text (details (car rest) message)) (cdr rest))))))

    (define (as-text object)
      (if (string? object) object (%shortened object)))

    ;; The objects that show what a component adds to a report.
    (define (details component message)
      (let ((type (%visible-record-type component)))
        (cond ((or (eq? type &who) (eq? type &message) (eq? type &irritants) (eq? type &format))
               '())
              ((and message (or (eq? type &error) (eq? type &assertion) (eq? type &warning)
                                (eq? type &implementation-restriction)))
               '())
              ((eq? type &syntax)
               (let ((form (%record-ref component &syntax 0 'syntax-violation-form))
                     (subform (%record-ref component &syntax 1 'syntax-violation-subform)))
                 (if subform (%list subform 'in form) (%list form))))
              (else (%list component)))))))
