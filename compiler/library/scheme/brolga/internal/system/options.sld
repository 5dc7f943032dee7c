;;; The options of `(brolga process)`, and starting a command as they say.

(define-library (brolga internal system options)
  (import (scheme base)
          (only (scheme process-context) get-environment-variables)
          (only (brolga internal primitives)
                %wrong-type %port-descriptor %port-position %set-port-position!
                %reference-barrier)
          (brolga internal arguments)
          (only (brolga internal system children) spawn))
  (export parse-options option check-timeout in-memory-port? start-command)
  (begin
    ;;; Reading options

    ;; Turns alternating names and values into an association list, and puts it before the defaults.
    ;; Only the names that have defaults are allowed.
    (define (parse-options who words defaults)
      (let loop ((words words) (options defaults))
        (cond ((null? words) options)
              ((not (assq (car words) defaults))
               (%wrong-type who (option-names defaults) (car words)))
              ((null? (cdr words))
               (%wrong-type who "a value after the option's name" (car words)))
              (else (loop (cddr words) (cons (cons (car words) (cadr words)) options))))))

    (define (option-names defaults)
      (let loop ((text "one of the options ") (rest defaults))
        (let ((name (symbol->string (caar rest))))
          (if (null? (cdr rest))
              (string-append text "and " name)
              (loop (string-append text name (if (null? (cddr rest)) " " ", ")) (cdr rest))))))

    (define (option options name) (cdr (assq name options)))

    (define (check-timeout who seconds)
      (unless (or (not seconds) (and (real? seconds) (>= seconds 0)))
        (%wrong-type who "a number of seconds or #f" seconds)))

    (define (list-of? fits? object)
      (and (list? object)
           (let loop ((rest object))
             (or (null? rest) (and (fits? (car rest)) (loop (cdr rest)))))))

    ;;; The environment

    (define (setting? object)
      (and (pair? object)
           (string? (car object))
           (not (string=? (car object) ""))
           (not (memv #\= (string->list (car object))))
           (or (string? (cdr object)) (not (cdr object)))))

    ;; Of two settings of one name, the first counts.
    (define (variables who options)
      (let ((settings (option options 'environment)))
        (unless (list-of? setting? settings)
          (%wrong-type who "an environment such as ((\"NAME\" . \"value\"))" settings))
        (let loop ((rest (if (option options 'inherit-environment)
                             (append settings (get-environment-variables))
                             settings))
                   (kept '()))
          (cond ((null? rest) (reverse kept))
                ((and (cdar rest) (not (overridden? (car rest) settings)))
                 (loop (cdr rest) (cons (car rest) kept)))
                (else (loop (cdr rest) kept))))))

    (define (overridden? entry settings)
      (let ((first (assoc (car entry) settings)))
        (and first (not (eq? first entry)))))

    ;;; The streams

    (define (open-for? stream object)
      (and (port? object)
           (if (eq? stream 'stdin) (input-port-open? object) (output-port-open? object))))

    ;; Whether a choice for a stream is a fitting port, but one that no command can be given.
    (define (in-memory-port? stream choice)
      (and (open-for? stream choice) (not (%port-descriptor choice))))

    ;; The command takes over where the program has got to, whatever the port's buffer holds.
    (define (descriptor-for-command stream port)
      (if (eq? stream 'stdin)
          (let ((position (%port-position port)))
            (when position (%set-port-position! port position)))
          (flush-output-port port))
      (%port-descriptor port))

    (define (connection who stream choice)
      (cond ((memq choice '(inherit null)) choice)
            ((memq choice '(pipe binary-pipe)) 'pipe)
            ((and (eq? stream 'stderr) (eq? choice 'stdout)) choice)
            ((and (open-for? stream choice) (%port-descriptor choice))
             (descriptor-for-command stream choice))
            (else (%wrong-type who
                               (string-append
                                "inherit, null, pipe, binary-pipe or an open "
                                (if (eq? stream 'stdin) "input" "output")
                                " port on a file, pipe or socket for " (symbol->string stream))
                               choice))))

    ;;; Starting

    ;; Gives what `spawn` gives.
    (define (start-command who command options)
      (define (connect stream) (connection who stream (option options stream)))
      (unless (and (pair? command) (list-of? string? command))
        (%wrong-type who "a list of strings, starting with a program" command))
      (let ((folder (option options 'directory)))
        (when folder (check who string? "a string or #f for the directory" folder))
        (let-values (((child input output errors)
                      (spawn who command (variables who options) folder
                             (vector (connect 'stdin) (connect 'stdout) (connect 'stderr)))))
          ;; Until now, a collection must not close the ports whose descriptors were passed.
          (%reference-barrier options)
          (values child input output errors))))))
