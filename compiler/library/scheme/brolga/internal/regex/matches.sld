;;; Compiled regular expressions, and the matches that they find.

(define-library (brolga internal regex matches)
  (import (scheme base)
          (only (brolga internal primitives) %wrong-type %check-part)
          (only (srfi 1) filter-map find take)
          (brolga internal arguments)
          (brolga internal regex syntax)
          (brolga internal regex subjects)
          (brolga internal regex automata)
          (brolga internal regex simulation)
          (brolga internal regex deterministic)
          (brolga internal regex backtracking))
  (export regexp regexp? regexp->sre valid-sre? regexp-match? regexp-match-count
          regexp-match-submatch regexp-match-submatch-start regexp-match-submatch-end
          regexp-match->list
          ;; For SRFI 115.
          make-finder match-start match-end submatch-text)
  (begin
    (define-record-type <regexp>
      (make-regexp sre pattern automaton atlas)
      ;; Whether the object is a compiled regular expression.
      regexp?
      (sre regexp-sre)
      (pattern regexp-pattern)
      (automaton regexp-automaton)
      (atlas regexp-atlas))

    (define (compile sre complain)
      (let* ((pattern (parse-sre sre (lambda (x) (and (regexp? x) (regexp-sre x))) complain))
             (automaton (build-automaton (pattern-term pattern)
                                         (lambda () (complain "fewer repetitions" sre)))))
        (make-regexp (copy-of sre) pattern automaton (make-atlas automaton))))

    (define (copy-of sre)
      (cond ((pair? sre) (map copy-of sre))
            ((string? sre) (string-copy sre))
            (else sre)))

    ;; Programs pass the same few SREs again and again, so the latest are kept compiled.
    (define recent '())
    (define most-recent 16)

    (define (->regexp who re)
      (cond ((regexp? re) re)
            ((find (lambda (known) (equal? (regexp-sre known) re)) recent))
            (else (let ((new (compile re (lambda (expected part) (%wrong-type who expected part)))))
                    (set! recent (cons new (take recent (min (length recent) (- most-recent 1)))))
                    new))))

    ;; Compiles an SRE, such as (: (+ alpha) "=" (+ num)). A regexp is returned as it is.
    (define (regexp re) (->regexp 'regexp re))

    ;; Gives an SRE that matches what the regexp does.
    (define (regexp->sre re) (copy-of (regexp-sre (->regexp 'regexp->sre re))))

    ;; Tells whether `regexp` would accept an object.
    (define (valid-sre? object)
      (call/cc (lambda (return) (regexp? (compile object (lambda (expected part) (return #f)))))))

    (define (numbers-of pattern field)
      (cond ((symbol? field)
             (filter-map (lambda (entry) (and (eq? (car entry) field) (cdr entry)))
                         (pattern-names pattern)))
            ((and (exact-integer? field) (<= 0 field (pattern-group-count pattern))) (list field))
            (else '())))

    ;;; Finding matches

    (define-record-type regexp-match
      (make-match pattern text machine finding bounds)
      ;; Whether the object is a match, such as `regexp-search` gives.
      regexp-match?
      (pattern match-pattern)
      (text match-text)
      (machine match-machine)
      (finding match-finding)
      (bounds known-bounds set-known-bounds!)) ; #f until a submatch is asked for

    (define (match-start match) (finding-start (match-finding match)))
    (define (match-end match) (finding-end (match-finding match)))

    ;; A vector with the start and end of each submatch, or #f.
    (define (match-bounds match)
      (unless (known-bounds match)
        (let ((bounds (make-vector (* 2 (+ (pattern-group-count (match-pattern match)) 1)) #f)))
          (for-each (lambda (saved)
                      (unless (vector-ref bounds (car saved))
                        (vector-set! bounds (car saved) (cdr saved))))
                    (match-trail match))
          (set-known-bounds! match bounds)))
      (known-bounds match))

    ;; The deterministic automaton leaves no trail, so the match is then gone over again. That can
    ;; fail only if the text has been changed.
    (define (match-trail match)
      (or (finding-trail (match-finding match))
          (let ((again (simulate (match-machine match) (match-end match) (match-start match) #f)))
            (if again (finding-trail again) '()))))

    ;; Gives a procedure that takes #f and finds the first match, or takes a match and finds the
    ;; next. With `whole?`, a match must cover the part of the text from `start` to `end`.
    (define (make-finder who re text start end whole?)
      (%check-part who text start end)
      (let* ((re (->regexp who re))
             (pattern (regexp-pattern re))
             (subject (make-subject text start end))
             (machine (make-machine (regexp-automaton re) subject))
             (scan (make-scanner (regexp-atlas re) machine subject whole?)))
        (define (find from previous)
          (cond ((pattern-uses? pattern 'backref)
                 (backtrack (regexp-automaton re) (lambda (field) (numbers-of pattern field))
                            subject whole? from previous))
                ((and (not whole?) (pattern-uses? pattern 'non-greedy))
                 (simulate machine 'preferred from previous))
                (else (let ((finding (scan from previous)))
                        (if (eq? finding 'unknown)
                            (simulate machine (if whole? end 'longest) from previous)
                            finding)))))
        (lambda (match)
          (let ((finding (if match (find (match-end match) (match-finding match)) (find start #f))))
            (and finding (make-match pattern text machine finding #f))))))

    ;;; Submatches

    (define (check-match who match) (check who regexp-match? "a regexp match" match))

    ;; `side` is 0 for the start and 1 for the end.
    (define (submatch-bound who match field side)
      (check-match who match)
      (let ((numbers (numbers-of (match-pattern match) field)))
        (when (null? numbers) (%wrong-type who "the number or name of a submatch" field))
        (let loop ((numbers numbers))
          (cond ((null? numbers) #f)
                ((= (car numbers) 0) (if (= side 0) (match-start match) (match-end match)))
                ((vector-ref (match-bounds match) (+ (* 2 (car numbers)) side)))
                (else (loop (cdr numbers)))))))

    (define (submatch-text who match field)
      (let ((start (submatch-bound who match field 0)))
        (and start (substring (match-text match) start (submatch-bound who match field 1)))))

    ;; Gives the number of submatches in a match's pattern, not counting the whole match.
    (define (regexp-match-count match)
      (check-match 'regexp-match-count match)
      (pattern-group-count (match-pattern match)))

    ;; Gives the text of the submatch with a number or name, or #f if it took no part in the match.
    ;; Number 0 is the whole match.
    (define (regexp-match-submatch match field) (submatch-text 'regexp-match-submatch match field))

    ;; Gives the index at which a submatch starts, or #f if it took no part in the match.
    (define (regexp-match-submatch-start match field)
      (submatch-bound 'regexp-match-submatch-start match field 0))

    ;; Gives the index at which a submatch ends, or #f if it took no part in the match.
    (define (regexp-match-submatch-end match field)
      (submatch-bound 'regexp-match-submatch-end match field 1))

    ;; Gives a list of the text of the whole match, and then that of each submatch or #f.
    (define (regexp-match->list match)
      (check-match 'regexp-match->list match)
      (do ((number (regexp-match-count match) (- number 1))
           (texts '() (cons (regexp-match-submatch match number) texts)))
          ((< number 0) texts)))))
