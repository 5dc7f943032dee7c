;;; The procedures of SRFI 13 that match one string against another.
;;;
;;; Those that ignore case fold one character at a time, so that indices keep their meaning.

(define-library (brolga internal text compare)
  (import (scheme base)
          (scheme case-lambda)
          (scheme char)
          (only (brolga internal primitives) %wrong-type %check-part %string-search)
          (brolga internal arguments)
          (only (brolga internal text standard) string-end)
          (brolga internal text parts))
  (export string-prefix-length string-prefix-length-ci string-prefix? string-prefix-ci?
          string-suffix-length string-suffix-length-ci string-suffix? string-suffix-ci?
          string-compare string-compare-ci
          string= string<> string< string> string<= string>=
          string-ci= string-ci<> string-ci< string-ci> string-ci<= string-ci>=
          string-contains string-contains-ci
          make-kmp-restart-vector kmp-step string-kmp-partial-search)
  (begin
    (define (same-case char) char)

    ;; Counts the pairs of characters that agree from `i` and `j` on, moving by `step`.
    (define (matching-run normal a i b j step most)
      (let loop ((count 0) (i i) (j j))
        (if (and (< count most) (char=? (normal (string-ref a i)) (normal (string-ref b j))))
            (loop (+ count 1) (+ i step) (+ j step))
            count)))

    (define (common-prefix normal a a-start a-end b b-start b-end)
      (matching-run normal a a-start b b-start 1 (min (- a-end a-start) (- b-end b-start))))

    (define (common-suffix normal a a-start a-end b b-start b-end)
      (matching-run normal a (- a-end 1) b (- b-end 1) -1
                    (min (- a-end a-start) (- b-end b-start))))

    (define-syntax define-affix
      (syntax-rules ()
        ((_ length-name test-name common normal)
         (begin
           (define-on-two-parts (length-name a b) (a a-start a-end b b-start b-end)
             (common normal a a-start a-end b b-start b-end))
           (define-on-two-parts (test-name a b) (a a-start a-end b b-start b-end)
             (= (common normal a a-start a-end b b-start b-end) (- a-end a-start)))))))

    (define-affix
      ;; How many characters the two strings share at their start.
      string-prefix-length
      ;; Whether the second string starts with the first.
      string-prefix? common-prefix same-case)

    (define-affix
      ;; How many characters the two strings share at their end.
      string-suffix-length
      ;; Whether the second string ends with the first.
      string-suffix? common-suffix same-case)

    (define-affix
      ;; Like `string-prefix-length`, but ignoring case.
      string-prefix-length-ci
      ;; Like `string-prefix?`, but ignoring case.
      string-prefix-ci? common-prefix char-foldcase)

    (define-affix
      ;; Like `string-suffix-length`, but ignoring case.
      string-suffix-length-ci
      ;; Like `string-suffix?`, but ignoring case.
      string-suffix-ci? common-suffix char-foldcase)

    ;; Gives the index in `a` of the first difference, and a number whose sign is the order.
    (define (mismatch normal a a-start a-end b b-start b-end)
      (define (code s index end)
        (if (< index end) (char->integer (normal (string-ref s index))) -1))
      (let ((common (common-prefix normal a a-start a-end b b-start b-end)))
        (values (+ a-start common)
                (- (code a (+ a-start common) a-end) (code b (+ b-start common) b-end)))))

    (define-syntax define-three-way
      (syntax-rules ()
        ((_ name normal)
         (define-on-two-parts (name a b less equal greater) (a a-start a-end b b-start b-end)
           (check-procedure 'name less equal greater)
           (let-values (((index order) (mismatch normal a a-start a-end b b-start b-end)))
             ((cond ((< order 0) less) ((= order 0) equal) (else greater)) index))))))

    ;; (string-compare a b less equal greater [a-start] [a-end] [b-start] [b-end]): Calls `less`,
    ;; `equal` or `greater`, as `a` compares with `b`, on the index at which they part.
    (define-three-way string-compare same-case)

    ;; Like `string-compare`, but ignoring case.
    (define-three-way string-compare-ci char-foldcase)

    (define-syntax define-comparisons
      (syntax-rules ()
        ((_ normal (name ordered?) ...)
         (begin
           ;; Compares two strings, or parts of them, as `ordered?` does numbers.
           (define-on-two-parts (name a b) (a a-start a-end b b-start b-end)
             (let-values (((index order) (mismatch normal a a-start a-end b b-start b-end)))
               (ordered? order 0)))
           ...))))

    (define (unequal? a b) (not (= a b)))

    (define-comparisons same-case
      (string= =) (string<> unequal?) (string< <) (string> >) (string<= <=) (string>= >=))

    ;; It ignores case.
    (define-comparisons char-foldcase
      (string-ci= =) (string-ci<> unequal?) (string-ci< <) (string-ci> >)
      (string-ci<= <=) (string-ci>= >=))

    ;; (string-contains string pattern [start] [end] [from] [to]): The index at which the pattern
    ;; first occurs in the string, or #f.
    (define-on-two-parts (string-contains s pattern) (s start end pattern from to)
      (%string-search s start end (substring pattern from to)))

    ;; (string-contains-ci string pattern [start] [end] [from] [to]): Like `string-contains`, but
    ;; ignoring case.
    (define-on-two-parts (string-contains-ci s pattern) (s start end pattern from to)
      (let* ((pattern (substring pattern from to))
             (restarts (make-kmp-restart-vector pattern char-ci=?))
             (outcome (string-kmp-partial-search pattern restarts s 0 char-ci=? 0 start end)))
        (cond ((= from to) start)
              ((< outcome 0) (- (- outcome) (- to from)))
              (else #f))))

    ;;; Knuth-Morris-Pratt search

    ;; A vector whose entry i says where to go on in the pattern after a mismatch at i, or is -1 to
    ;; pass the character by.
    (define make-kmp-restart-vector
      (case-lambda
        ((pattern) (make-kmp-restart-vector pattern char=?))
        ((pattern same?) (make-kmp-restart-vector pattern same? 0))
        ((pattern same? start) (make-kmp-restart-vector pattern same? start (string-end pattern)))
        ((pattern same? start end)
         (%check-part 'make-kmp-restart-vector pattern start end)
         (check-procedure 'make-kmp-restart-vector same?)
         (let ((restarts (make-vector (- end start) -1)))
           ;; `border` is the length of the longest proper prefix that ends just before `i`.
           (let loop ((i 1) (border 0))
             (if (< i (- end start))
                 (let ((char (string-ref pattern (+ start i))))
                   (vector-set! restarts i
                                (if (same? char (string-ref pattern (+ start border)))
                                    (vector-ref restarts border)
                                    border))
                   (loop (+ i 1) (advance pattern restarts char border same? start)))
                 restarts))))))

    (define (advance pattern restarts char matched same? start)
      (let loop ((i matched))
        (cond ((< i 0) 0)
              ((same? char (string-ref pattern (+ start i))) (+ i 1))
              (else (let ((restart (vector-ref restarts i)))
                      (unless (and (exact-integer? restart) (< restart i))
                        (%wrong-type 'kmp-step "a restart vector" restarts))
                      (loop restart))))))

    (define (check-search who pattern restarts matched same? start)
      (unless (vector? restarts) (%wrong-type who "a restart vector" restarts))
      (check-count who start)
      (%check-part who pattern start (+ start (vector-length restarts)))
      (check-procedure who same?)
      (unless (and (exact-integer? matched) (<= 0 matched (vector-length restarts)))
        (%wrong-type who "an index into the pattern" matched)))

    ;; How much of the pattern is matched after one more character, given how much was before.
    (define (kmp-step pattern restarts char matched same? start)
      (check-search 'kmp-step pattern restarts matched same? start)
      (advance pattern restarts char matched same? start))

    ;; (string-kmp-partial-search pattern restarts string matched [same?] [from] [start] [end]):
    ;; Gives the negated index after a match, or else how much of the pattern ends the string.
    (define string-kmp-partial-search
      (case-lambda
        ((pattern restarts s matched)
         (string-kmp-partial-search pattern restarts s matched char=?))
        ((pattern restarts s matched same?)
         (string-kmp-partial-search pattern restarts s matched same? 0))
        ((pattern restarts s matched same? from . part)
         (check-search 'string-kmp-partial-search pattern restarts matched same? from)
         (let-string-start+end (start end) 'string-kmp-partial-search s part
           (let loop ((i start) (matched matched))
             (cond ((= matched (vector-length restarts)) (- i))
                   ((= i end) matched)
                   (else (loop (+ i 1)
                               (advance pattern restarts (string-ref s i)
                                        matched same? from)))))))))))
