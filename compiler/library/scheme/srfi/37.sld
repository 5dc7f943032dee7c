;;; SRFI 37: `args-fold`, which parses command-line options by the conventions of POSIX and GNU.

(define-library (srfi 37)
  (import (scheme base)
          (only (srfi 1) every find)
          (only (srfi 13) string-index string-prefix?)
          (brolga internal arguments))
  (export option option? option-names option-required-arg? option-optional-arg? option-processor
          args-fold)
  (begin
    (define-record-type <option>
      (make-option names required? optional? processor)
      ;; Whether the object is an option, such as `option` makes.
      option?
      ;; The list of the option's names, which are characters and strings.
      (names option-names)
      ;; Whether the option must have an argument.
      (required? option-required-arg?)
      ;; Whether the option may have an argument.
      (optional? option-optional-arg?)
      ;; The procedure that `args-fold` calls when it meets the option.
      (processor option-processor))

    (define (list-of element?) (lambda (x) (and (list? x) (every element? x))))

    ;; Makes an option with short names (characters) and long ones (strings). Its processor is
    ;; called as (processor option name argument seed ...), and returns the next seeds.
    (define (option names required-arg? optional-arg? processor)
      (check 'option (list-of (lambda (name) (or (char? name) (string? name))))
             "a list of characters and strings" names)
      (check-procedure 'option processor)
      (make-option names required-arg? optional-arg? processor))

    ;; Parses a list of strings from left to right, passing the seeds through the processor of each
    ;; option and through (process-operand operand seed ...). The results are the last seeds.
    (define (args-fold words options process-unknown process-operand . seeds)
      (define (option-for name with-argument?)
        (or (find (lambda (option) (member name (option-names option))) options)
            (make-option (list name) with-argument? #f process-unknown)))

      (define (process option name argument seeds)
        (let-values ((seeds (apply (option-processor option) option name argument seeds))) seeds))

      (define (operand word seeds)
        (let-values ((seeds (apply process-operand word seeds))) seeds))

      ;; For an option whose own word has no argument in it.
      (define (finish-option option name words seeds)
        (if (and (option-required-arg? option) (pair? words))
            (scan (cdr words) (process option name (car words) seeds))
            (scan words (process option name #f seeds))))

      (define (long-option word words seeds)
        (let* ((equals (string-index word #\= 3))
               (name (string-copy word 2 (or equals (string-length word))))
               (option (option-for name (and equals #t))))
          (if equals
              (scan words (process option name (string-copy word (+ equals 1)) seeds))
              (finish-option option name words seeds))))

      (define (short-options word index words seeds)
        (let* ((name (string-ref word index))
               (option (option-for name #f))
               (next (+ index 1)))
          (cond ((= next (string-length word)) (finish-option option name words seeds))
                ((or (option-required-arg? option) (option-optional-arg? option))
                 (scan words (process option name (string-copy word next) seeds)))
                (else (short-options word next words (process option name #f seeds))))))

      (define (scan words seeds)
        (if (null? words)
            (apply values seeds)
            (let ((word (car words)) (words (cdr words)))
              (cond ((string=? word "--")
                     (do ((words words (cdr words)) (seeds seeds (operand (car words) seeds)))
                         ((null? words) (apply values seeds))))
                    ((string-prefix? "--" word) (long-option word words seeds))
                    ((and (string-prefix? "-" word) (> (string-length word) 1))
                     (short-options word 1 words seeds))
                    (else (scan words (operand word seeds)))))))

      (check 'args-fold (list-of string?) "a list of strings" words)
      (check 'args-fold (list-of option?) "a list of options" options)
      (check-procedure 'args-fold process-unknown process-operand)
      (scan words seeds))))
