;;; SRFI 135: immutable texts.
;;;
;;; Most procedures pass a text's string to their namesake in SRFI 13.

(define-library (srfi 135)
  (import (scheme base)
          (scheme case-lambda)
          (scheme char)
          (only (brolga internal primitives) %check-part)
          (brolga internal arguments)
          (except (brolga internal text build) string-titlecase)
          (brolga internal text search)
          (brolga internal text compare)
          (brolga internal text splitting)
          (only (brolga internal text titlecase) string-titlecase)
          (only (srfi 130) string-contains-right)
          (brolga internal textual texts))
  (export text? textual? make-text text text-tabulate text-unfold text-unfold-right textual->text
          textual->string textual->vector textual->list string->text vector->text list->text
          reverse-list->text textual->utf8 textual->utf16 textual->utf16be textual->utf16le
          utf8->text utf16->text utf16be->text utf16le->text text-length text-ref textual-length
          textual-ref textual-null? subtext subtextual textual-copy textual-take textual-drop
          textual-take-right textual-drop-right textual-pad textual-pad-right textual-trim
          textual-trim-right textual-trim-both textual-replace textual=? textual<? textual>?
          textual<=? textual>=? textual-ci=? textual-ci<? textual-ci>? textual-ci<=? textual-ci>=?
          textual-prefix-length textual-suffix-length textual-prefix? textual-suffix?
          textual-contains textual-contains-right textual-index textual-index-right textual-skip
          textual-skip-right textual-every textual-any textual-count textual-upcase textual-downcase
          textual-foldcase textual-titlecase textual-append textual-concatenate
          textual-concatenate-reverse textual-join textual-split textual-replicate textual-reverse
          textual-fold textual-fold-right textual-map textual-for-each textual-map-index
          textual-for-each-index textual-filter textual-remove)
  (begin
    ;;; Parts

    ;; Gives the first `count` characters.
    (define (textual-take textual count) (part-of 'textual-take textual 0 count))

    (define (rest-length who textual count)
      (let ((s (string-of who textual)))
        (%check-part who s 0 count)
        (- (string-length s) count)))

    ;; Gives all but the first `count` characters.
    (define (textual-drop textual count)
      (let ((rest (rest-length 'textual-drop textual count)))
        (subtextual textual count (+ count rest))))

    ;; Gives the last `count` characters.
    (define (textual-take-right textual count)
      (let ((rest (rest-length 'textual-take-right textual count)))
        (subtextual textual rest (+ rest count))))

    ;; Gives all but the last `count` characters.
    (define (textual-drop-right textual count)
      (subtextual textual 0 (rest-length 'textual-drop-right textual count)))

    ;; Defines a procedure whose arguments may be followed by an option, a start and an end.
    (define-syntax define-with-option
      (syntax-rules ()
        ((_ (name textual argument ...) (option default) operator checks ...)
         (define name
           (case-lambda
             ((textual argument ...) (name textual argument ... default))
             ((textual argument ... option) (name textual argument ... option 0))
             ((textual argument ... option start)
              (name textual argument ... option start (string-length (string-of 'name textual))))
             ((textual argument ... option start end)
              (let ((s (string-of 'name textual)))
                (%check-part 'name s start end)
                checks ...
                (wrap (operator s argument ... option start end)))))))))

    ;; Gives a text of the given width, padded with spaces or another character, or cut, on the
    ;; left.
    (define-with-option (textual-pad textual width) (char #\space) string-pad
      (check-count 'textual-pad width)
      (check 'textual-pad char? "a character" char))

    ;; Gives a text of the given width, padded with spaces or another character, or cut, on the
    ;; right.
    (define-with-option (textual-pad-right textual width) (char #\space) string-pad-right
      (check-count 'textual-pad-right width)
      (check 'textual-pad-right char? "a character" char))

    ;; Gives a text without the white space, or the characters that pass a test, on the left.
    (define-with-option (textual-trim textual) (test char-whitespace?) string-trim
      (check-procedure 'textual-trim test))

    ;; Gives a text without the white space, or the characters that pass a test, on the right.
    (define-with-option (textual-trim-right textual) (test char-whitespace?) string-trim-right
      (check-procedure 'textual-trim-right test))

    ;; Gives a text without the white space, or the characters that pass a test, on both sides.
    (define-with-option (textual-trim-both textual) (test char-whitespace?) string-trim-both
      (check-procedure 'textual-trim-both test))

    ;; Gives a text in which the part from `at` up to `until` is replaced by an insertion.
    (define-on-textual (textual-replace textual insertion at until) (insertion s start end)
      (let ((target (string-of 'textual-replace textual)))
        (%check-part 'textual-replace target at until)
        (wrap (string-replace target s at until start end))))

    ;;; Comparison

    (define-syntax define-comparison
      (syntax-rules ()
        ((_ name compare)
         (define name
           (case-lambda
             ((textual other) (compare (string-of 'name textual) (string-of 'name other)))
             ((textual . others) (apply compare (strings-of 'name (cons textual others)))))))))

    (define (strings-of who textuals)
      (check who list? "a list" textuals)
      (map (lambda (textual) (string-of who textual)) textuals))

    ;; Tells whether textuals have the same characters.
    (define-comparison textual=? string=?)

    ;; Tells whether textuals are in increasing order.
    (define-comparison textual<? string<?)

    ;; Tells whether textuals are in decreasing order.
    (define-comparison textual>? string>?)

    ;; Tells whether textuals never decrease.
    (define-comparison textual<=? string<=?)

    ;; Tells whether textuals never increase.
    (define-comparison textual>=? string>=?)

    ;; Tells whether textuals have the same characters, ignoring case.
    (define-comparison textual-ci=? string-ci=?)

    ;; Tells whether textuals are in increasing order, ignoring case.
    (define-comparison textual-ci<? string-ci<?)

    ;; Tells whether textuals are in decreasing order, ignoring case.
    (define-comparison textual-ci>? string-ci>?)

    ;; Tells whether textuals never decrease, ignoring case.
    (define-comparison textual-ci<=? string-ci<=?)

    ;; Tells whether textuals never increase, ignoring case.
    (define-comparison textual-ci>=? string-ci>=?)

    ;;; Searching

    ;; Gives the length of the longest start that two textuals share.
    (define-on-two-textuals (textual-prefix-length textual other) string-prefix-length)

    ;; Gives the length of the longest end that two textuals share.
    (define-on-two-textuals (textual-suffix-length textual other) string-suffix-length)

    ;; Tells whether one textual starts another.
    (define-on-two-textuals (textual-prefix? textual other) string-prefix?)

    ;; Tells whether one textual ends another.
    (define-on-two-textuals (textual-suffix? textual other) string-suffix?)

    ;; Gives the index at which a pattern first occurs, or #f.
    (define-on-two-textuals (textual-contains textual pattern) string-contains)

    ;; Gives the index at which a pattern last occurs, or #f.
    (define-on-two-textuals (textual-contains-right textual pattern) string-contains-right)

    ;; Gives the index of the first character that passes a test, or #f.
    (define-on-textual (textual-index textual test) (textual s start end)
      (check-procedure 'textual-index test)
      (string-index s test start end))

    ;; Gives the index of the last character that passes a test, or #f.
    (define-on-textual (textual-index-right textual test) (textual s start end)
      (check-procedure 'textual-index-right test)
      (string-index-right s test start end))

    ;; Gives the index of the first character that fails a test, or #f.
    (define-on-textual (textual-skip textual test) (textual s start end)
      (check-procedure 'textual-skip test)
      (string-skip s test start end))

    ;; Gives the index of the last character that fails a test, or #f.
    (define-on-textual (textual-skip-right textual test) (textual s start end)
      (check-procedure 'textual-skip-right test)
      (string-skip-right s test start end))

    ;; Gives #f if some character fails a test, and otherwise the last result or #t.
    (define-on-textual (textual-every test textual) (textual s start end)
      (check-procedure 'textual-every test)
      (string-every test s start end))

    ;; Gives the first true result of a test on the characters, or #f.
    (define-on-textual (textual-any test textual) (textual s start end)
      (check-procedure 'textual-any test)
      (string-any test s start end))

    ;; Gives the number of characters that pass a test.
    (define-on-textual (textual-count textual test) (textual s start end)
      (check-procedure 'textual-count test)
      (string-count s test start end))

    ;;; Case

    ;; Gives a text in upper case.
    (define (textual-upcase textual)
      (wrap (string-upcase (string-of 'textual-upcase textual))))

    ;; Gives a text in lower case.
    (define (textual-downcase textual)
      (wrap (string-downcase (string-of 'textual-downcase textual))))

    ;; Gives a text with its case folded, for comparison.
    (define (textual-foldcase textual)
      (wrap (string-foldcase (string-of 'textual-foldcase textual))))

    ;; Gives a text with each word capitalised.
    (define (textual-titlecase textual)
      (wrap (string-titlecase (string-of 'textual-titlecase textual))))

    ;;; Joining and splitting

    ;; Gives a text of the textuals one after another.
    (define (textual-append . textuals)
      (wrap (string-concatenate (strings-of 'textual-append textuals))))

    ;; Gives a text of a list's textuals one after another.
    (define (textual-concatenate textuals)
      (wrap (string-concatenate (strings-of 'textual-concatenate textuals))))

    ;; Gives a text of a list's textuals in reverse order, and then of a final one up to `end`.
    (define textual-concatenate-reverse
      (case-lambda
        ((textuals) (textual-concatenate-reverse textuals ""))
        ((textuals final)
         (let ((who 'textual-concatenate-reverse))
           (wrap (string-concatenate-reverse (strings-of who textuals) (string-of who final)))))
        ((textuals final end)
         (textual-concatenate-reverse textuals
                                      (part-of 'textual-concatenate-reverse final 0 end)))))

    ;; Gives a text of a list's textuals with a delimiter, a space if left out, between them. The
    ;; grammar `prefix` or `suffix` puts it before or after each instead.
    (define textual-join
      (case-lambda
        ((textuals) (textual-join textuals " " 'infix))
        ((textuals delimiter) (textual-join textuals delimiter 'infix))
        ((textuals delimiter grammar)
         (check-grammar 'textual-join grammar (null? textuals))
         (wrap (string-join (strings-of 'textual-join textuals)
                            (string-of 'textual-join delimiter)
                            grammar)))))

    ;; Gives a list of the texts between occurrences of a delimiter, splitting at most `limit`
    ;; times. The grammar `prefix` drops an empty first part, and `suffix` an empty last one.
    (define textual-split
      (case-lambda
        ((textual delimiter) (textual-split textual delimiter 'infix #f 0))
        ((textual delimiter grammar) (textual-split textual delimiter grammar #f 0))
        ((textual delimiter grammar limit) (textual-split textual delimiter grammar limit 0))
        ((textual delimiter grammar limit start)
         (textual-split textual delimiter grammar limit start
                        (string-length (string-of 'textual-split textual))))
        ((textual delimiter grammar limit start end)
         (map wrap (split-string 'textual-split (string-of 'textual-split textual)
                                 (string-of 'textual-split delimiter) grammar limit start end)))))

    ;; Gives indices `from` to `to` of the textual repeated without end in both directions.
    (define-on-textual (textual-replicate textual from to) (textual s start end)
      (check-replication 'textual-replicate from to start end)
      (wrap (xsubstring s from to start end)))

    ;; Gives a text of the characters in reverse order.
    (define-on-textual (textual-reverse textual) (textual s start end)
      (wrap (string-reverse s start end)))

    ;;; Iteration

    ;; Calls (combine char seed) for each character from left to right, and gives the last seed.
    (define-on-textual (textual-fold combine seed textual) (textual s start end)
      (check-procedure 'textual-fold combine)
      (string-fold combine seed s start end))

    ;; Like `textual-fold`, but from right to left.
    (define-on-textual (textual-fold-right combine seed textual) (textual s start end)
      (check-procedure 'textual-fold-right combine)
      (string-fold-right combine seed s start end))

    ;; Gives a text of the characters or textuals that a procedure makes of the characters at each
    ;; index, until the shortest textual ends.
    (define (textual-map procedure textual . others)
      (check-procedure 'textual-map procedure)
      (pieces->text (apply map
                           (lambda chars (piece-of 'textual-map (apply procedure chars)))
                           (map string->list (strings-of 'textual-map (cons textual others))))))

    ;; Calls a procedure on the characters at each index, until the shortest textual ends.
    (define (textual-for-each procedure textual . others)
      (check-procedure 'textual-for-each procedure)
      (apply string-for-each procedure (strings-of 'textual-for-each (cons textual others))))

    ;; Gives a text of the characters or textuals that a procedure makes of each index.
    (define-on-textual (textual-map-index procedure textual) (textual s start end)
      (check-procedure 'textual-map-index procedure)
      (do ((i start (+ i 1)) (pieces '() (cons (piece-of 'textual-map-index (procedure i)) pieces)))
          ((= i end) (pieces->text (reverse pieces)))))

    ;; Calls a procedure on each index, in increasing order.
    (define-on-textual (textual-for-each-index procedure textual) (textual s start end)
      (check-procedure 'textual-for-each-index procedure)
      (string-for-each-index procedure s start end))

    ;; Gives a text of the characters that pass a test.
    (define-on-textual (textual-filter test textual) (textual s start end)
      (check-procedure 'textual-filter test)
      (wrap (string-filter test s start end)))

    ;; Gives a text of the characters that fail a test.
    (define-on-textual (textual-remove test textual) (textual s start end)
      (check-procedure 'textual-remove test)
      (wrap (string-delete test s start end)))))
