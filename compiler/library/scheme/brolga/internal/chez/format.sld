;;; Chez Scheme's `format`, whose directives are those of Common Lisp.

(define-library (brolga internal chez format)
  (import (scheme base)
          (scheme char)
          (brolga internal arguments)
          (only (brolga internal textbook extras) fresh-line)
          (brolga internal printing decimals)
          (only (brolga internal printing flat) displayed-text written-text)
          (only (brolga internal chez pretty-print) check-text-output)
          (only (brolga internal chez abbreviation) abbreviated)
          (brolga internal chez format-template)
          (brolga internal chez format-numbers))
  (export format printf fprintf
          ;; For other libraries.
          formatted)
  (begin
    ;; (format [destination] template argument ...): Gives the template with its directives, such as
    ;; ~a and ~s, filled in from the arguments. The destination is a port to write to, #t for the
    ;; current port, or #f.
    (define (format destination . arguments)
      (cond ((or (string? destination) (null? arguments)) (formatted 'format destination arguments))
            ((not destination) (formatted 'format (car arguments) (cdr arguments)))
            (else (format-to 'format (if (eq? destination #t) (current-output-port) destination)
                             (car arguments) (cdr arguments)))))

    ;; Writes to the current output port what `format` would give.
    (define (printf template . arguments)
      (format-to 'printf (current-output-port) template arguments))

    ;; Writes to a port what `format` would give.
    (define (fprintf port template . arguments) (format-to 'fprintf port template arguments))

    (define (formatted who template arguments)
      (let ((port (open-output-string)))
        (format-to who port template arguments)
        (get-output-string port)))

    (define (format-to who port template arguments)
      (check-text-output who port)
      (check who string? "a control string" template)
      (let* ((job (make-job who template port 0))
             (parts (parse job template))
             (wanted (fixed-argument-count parts)))
        (when (and wanted (not (= wanted (length arguments))))
          (fail job (if (< wanted (length arguments)) "too many arguments" "too few arguments")))
        (run job parts (list->supply arguments #f))
        (if #f #f)))

    ;;; Output

    (define-record-type job
      (make-job who template port column)
      job?
      (who job-who)
      (template job-template)
      (port job-port)
      (column job-column set-column!))  ; counted from where the call began

    (define (fail job fault . irritants)
      (apply error
             (string-append (symbol->string (job-who job)) ": " fault
                            (if (null? irritants) " in the control string" ", but got"))
             (if (null? irritants) (list (job-template job)) irritants)))

    (define (parse job template) (parse-template template (lambda (fault) (fail job fault))))

    (define (emit job text)
      (write-string text (job-port job))
      (let ((end (string-length text)))
        (let loop ((i end))
          (cond ((= i 0) (set-column! job (+ (job-column job) end)))
                ((char=? (string-ref text (- i 1)) #\newline) (set-column! job (- end i)))
                (else (loop (- i 1)))))))

    ;; Gives the text that the parts produce, and their outcome.
    (define (capture job parts supply)
      (let* ((inner (make-job (job-who job) (job-template job) (open-output-string)
                              (job-column job)))
             (outcome (run inner parts supply)))
        (values (get-output-string (job-port inner)) outcome)))

    ;;; Arguments

    (define-record-type supply
      (make-supply items position outer)
      supply?
      (items supply-items)
      (position supply-position set-position!)
      (outer supply-outer))             ; within ~:{, the supply of sublists

    (define (list->supply items outer) (make-supply (list->vector items) 0 outer))

    (define (remaining supply) (- (vector-length (supply-items supply)) (supply-position supply)))

    (define (move-to! job supply position)
      (unless (<= 0 position (vector-length (supply-items supply)))
        (fail job "too few arguments"))
      (set-position! supply position))

    (define (move-by! job supply count) (move-to! job supply (+ (supply-position supply) count)))

    (define (take! job supply)
      (move-by! job supply 1)
      (vector-ref (supply-items supply) (- (supply-position supply) 1)))

    (define (insist job directive acceptable? expected x)
      (unless (acceptable? x)
        (fail job
              (string-append "expected " expected " for ~" (string (directive-letter directive)))
              x))
      x)

    (define (parameter-values job directive supply)
      (let loop ((parameters (directive-parameters directive)))
        (if (null? parameters)
            '()
            (let ((value (case (car parameters)
                           ((next) (take! job supply))
                           ((remaining) (remaining supply))
                           (else (car parameters)))))
              (cons value (loop (cdr parameters)))))))

    (define (small-integer? x) (and (exact-integer? x) (<= -1000000 x 1000000)))
    (define (small-count? x) (and (small-integer? x) (>= x 0)))
    (define (small-positive? x) (and (small-integer? x) (> x 0)))
    (define (radix? x) (and (exact-integer? x) (<= 2 x 36)))

    ;;; Directives

    ;; The outcome is #f, or `stop` after ~^, or `stop-all` after ~:^.
    (define (run job parts supply)
      (let loop ((parts parts))
        (cond ((null? parts) #f)
              ((string? (car parts)) (emit job (car parts)) (loop (cdr parts)))
              (else (or (obey job (car parts) supply) (loop (cdr parts)))))))

    (define (obey job directive supply)
      (define letter (directive-letter directive))
      (define colon? (directive-colon? directive))
      (define at? (directive-at? directive))
      (define parameters (parameter-values job directive supply))

      (define (parameter index default acceptable? expected)
        (let ((value (and (< index (length parameters)) (list-ref parameters index))))
          (if value (insist job directive acceptable? expected value) default)))
      (define (count index default) (parameter index default small-count? "a count"))
      (define (step index default) (parameter index default small-positive? "a positive count"))
      (define (scale index default) (parameter index default small-integer? "a small integer"))
      (define (char index default) (parameter index default char? "a character"))
      (define (next) (take! job supply))
      (define (next-of acceptable? expected) (insist job directive acceptable? expected (next)))
      (define (next-real) (next-of real? "a real number"))
      (define (put text) (emit job text) #f)

      (define (padded text)
        (if (null? parameters)
            text
            (let ((pad (make-string (padding (string-length text) (count 0 0) (step 1 1)
                                             (count 2 0))
                                    (char 3 #\space))))
              (if at? (string-append pad text) (string-append text pad)))))

      (define (in-radix radix first)
        (let ((x (next)))
          (pad-left (cond ((exact-integer? x)
                           (integer-text x radix at? (and colon? (char (+ first 2) #\,))
                                         (step (+ first 3) 3)))
                          ((and (rational? x) (exact? x))
                           (string-append (integer-text (numerator x) radix #f #f 0) "/"
                                          (integer-text (denominator x) radix #f #f 0)))
                          (else (displayed-text x)))
                    (count first 0)
                    (char (+ first 1) #\space))))

      (define (in-words n)
        (cond (at? (roman-text n colon?))
              (colon? (ordinal-text n))
              (else (cardinal-text n))))

      (case letter
        ((#\a) (put (padded (displayed-text (next)))))
        ((#\s #\w) (put (padded (written-text (abbreviated (next))))))
        ((#\c) (put (char-text (next-of char? "a character") colon? at?)))
        ((#\d #\b #\o #\x)
         (put (in-radix (case letter ((#\d) 10) ((#\b) 2) ((#\o) 8) (else 16)) 0)))
        ((#\r) (let ((radix (parameter 0 #f radix? "a radix from 2 to 36")))
                 (put (if radix
                          (in-radix radix 1)
                          (in-words (next-of exact-integer? "an exact integer"))))))
        ((#\f) (put (fixed-text (next-real) (count 0 #f) (count 1 #f) (scale 2 0) (char 3 #f)
                                (char 4 #\space) at?)))
        ((#\e #\g) (put ((if (char=? letter #\e) scientific-text general-text)
                         (next-real) (count 0 #f) (count 1 #f) (count 2 1) (scale 3 1) (char 4 #f)
                         (char 5 #\space) (char 6 #\e) at?)))
        ((#\$) (put (money-text (next-real) (count 0 2) (count 1 1) (count 2 0) (char 3 #\space)
                                colon? at?)))
        ((#\p) (when colon? (move-by! job supply -1))
               (put (if (eqv? (next) 1) (if at? "y" "") (if at? "ies" "s"))))
        ((#\%) (put (make-string (count 0 1) #\newline)))
        ((#\|) (put (make-string (count 0 1) #\xC)))
        ((#\~) (put (make-string (count 0 1) #\~)))
        ((#\&) (when (> (count 0 1) 0)
                 (if (> (job-column job) 0) (put "\n") (fresh-line (job-port job))))
               (put (make-string (max 0 (- (count 0 1) 1)) #\newline)))
        ((#\t) (put (make-string (tab-width (job-column job) (count 0 1) (count 1 1) at?) #\space)))
        ((#\*) (if at?
                   (move-to! job supply (count 0 0))
                   (move-by! job supply (if colon? (- (count 0 1)) (count 0 1))))
               #f)
        ((#\?) (let ((parts (parse job (next-of string? "a control string"))))
                 (run job parts (if at? supply (list->supply (next-of list? "a list") #f)))
                 #f))
        ((#\^) (and (escape? parameters (or (and colon? (supply-outer supply)) supply))
                    (if colon? 'stop-all 'stop)))
        ((#\[) (choose job directive supply (scale 0 #f)))
        ((#\{) (iterate job directive supply (count 0 #f)))
        ((#\() (let-values (((text outcome) (capture job (first-parts directive) supply)))
                 (put (recased text colon? at?))
                 outcome))
        (else (put (justified (segments job directive supply) (count 0 0) (step 1 1) (count 2 0)
                              (char 3 #\space) colon? at?)))))

    (define (first-parts directive) (clause-parts (car (directive-clauses directive))))

    ;; At least `least` columns, and then as many steps as it takes to fill `width`.
    (define (padding used width step least)
      (+ least (* step (quotient (+ (max 0 (- width used least)) step -1) step))))

    (define (char-text char spelt? written?)
      (let ((text (written-text char)))
        (cond ((and spelt? (> (string-length text) 3)) (string-append "<" (string-copy text 2) ">"))
              ((and written? (not spelt?)) text)
              (else (string char)))))

    (define (tab-width column target step relative?)
      (cond (relative? (+ target (if (= step 0) 0 (modulo (- (+ column target)) step))))
            ((< column target) (- target column))
            ((= step 0) 0)
            (else (- step (modulo (- column target) step)))))

    (define (escape? parameters supply)
      (case (length parameters)
        ((0) (= (remaining supply) 0))
        ((1) (eqv? (car parameters) 0))
        ((2) (eqv? (car parameters) (cadr parameters)))
        (else (and (real? (car parameters))
                   (real? (cadr parameters))
                   (real? (list-ref parameters 2))
                   (apply <= parameters)))))

    (define (choose job directive supply given)
      (let ((clauses (directive-clauses directive)))
        (define (run-clause clause) (run job (clause-parts clause) supply))
        (cond ((directive-colon? directive)
               (unless (= (length clauses) 2) (fail job "~:[ needs two clauses"))
               (run-clause (if (take! job supply) (cadr clauses) (car clauses))))
              ((directive-at? directive)
               (unless (= (length clauses) 1) (fail job "~@[ needs one clause"))
               (and (take! job supply)
                    (begin (move-by! job supply -1) (run-clause (car clauses)))))
              (else
               (let ((chosen (or given (take! job supply))))
                 (let loop ((clauses clauses) (index 0) (default? #f))
                   (cond ((null? clauses) #f)
                         ((or default? (eqv? index chosen)) (run-clause (car clauses)))
                         (else (loop (cdr clauses) (+ index 1)
                                     (directive-colon? (clause-end (car clauses))))))))))))

    (define (iterate job directive supply limit)
      (define (list-from supply) (insist job directive list? "a list" (take! job supply)))
      (let* ((parts (if (null? (first-parts directive))
                        (parse job (insist job directive string? "a control string"
                                           (take! job supply)))
                        (first-parts directive)))
             (items (if (directive-at? directive) supply (list->supply (list-from supply) #f)))
             (at-least-once? (directive-colon? (clause-end (car (directive-clauses directive))))))
        (define (round-goes-on?)
          (if (directive-colon? directive)
              (let ((sublist (if (> (remaining items) 0) (list-from items) '())))
                (not (eq? (run job parts (list->supply sublist items)) 'stop-all)))
              (not (run job parts items))))
        (let loop ((rounds 0))
          ;; More rounds than items means that a position has come round again.
          (when (and (not limit) (> rounds (+ (vector-length (supply-items items)) 1)))
            (fail job "~{ never uses up its arguments"))
          (and (not (eqv? rounds limit))
               (or (> (remaining items) 0) (and at-least-once? (= rounds 0)))
               (round-goes-on?)
               (loop (+ rounds 1))))))

    (define (recased text each-word? first-word?)
      (let ((result (string-map char-downcase text)))
        (let loop ((i 0) (in-word? #f) (seen-word? #f))
          (when (< i (string-length text))
            (let* ((char (string-ref text i))
                   (word? (or (char-alphabetic? char) (char-numeric? char))))
              (when (cond ((and each-word? first-word?))
                          (each-word? (not in-word?))
                          (else (and first-word? (not seen-word?))))
                (string-set! result i (char-upcase char)))
              (loop (+ i 1) word? (or word? seen-word?)))))
        result))

    ;; The texts of the clauses of ~<, up to any that ~^ cuts short.
    (define (segments job directive supply)
      (let loop ((clauses (directive-clauses directive)))
        (if (null? clauses)
            '()
            (let-values (((text outcome) (capture job (clause-parts (car clauses)) supply)))
              (if outcome '() (cons text (loop (cdr clauses))))))))

    (define (justified texts width step least pad before? after?)
      (let* ((texts (if (null? texts) '("") texts))
             (texts (if (or before? (and (not after?) (null? (cdr texts)))) (cons "" texts) texts))
             (texts (if after? (append texts '("")) texts))
             (gaps (- (length texts) 1))
             (used (apply + (map string-length texts))))
        (let loop ((texts texts) (gaps gaps) (spare (padding used width step (* gaps least))))
          (if (= gaps 0)
              (car texts)
              (let ((gap (quotient (+ spare gaps -1) gaps)))
                (string-append (car texts)
                               (make-string gap pad)
                               (loop (cdr texts) (- gaps 1) (- spare gap))))))))))
