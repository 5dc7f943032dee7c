;;; The procedures of SRFI 13 that build, cut, fold and rearrange strings.

(define-library (brolga internal text build)
  (import (scheme base)
          (scheme case-lambda)
          (scheme char)
          (only (brolga internal primitives)
                %wrong-type %check-part %chars->string %reversed-chars->string
                %concatenate-strings)
          (brolga internal arguments)
          (only (brolga internal text standard) string-end)
          (brolga internal text parts)
          (only (brolga internal text titlecase) cased? char-titlecase))
  (export string-null? string-tabulate reverse-list->string string-unfold string-unfold-right
          string-fold string-fold-right string-for-each-index string-map!
          substring/shared string-take string-drop string-take-right string-drop-right
          string-pad string-pad-right string-replace xsubstring string-xcopy!
          string-reverse string-reverse! string-join string-concatenate string-concatenate-reverse
          string-upcase! string-downcase! string-titlecase string-titlecase!)
  (begin
    ;; (string-null? string): Whether the string is empty.
    (define (string-null? s)
      (check 'string-null? string? "a string" s)
      (= (string-length s) 0))

    ;;; From characters

    ;; A string of a list's characters, last first.
    (define (reverse-list->string chars) (%reversed-chars->string 'reverse-list->string chars))

    ;; A string of what `index->char` makes of each index below `length`.
    (define (string-tabulate index->char length)
      (check-procedure 'string-tabulate index->char)
      (check-count 'string-tabulate length)
      (do ((i 0 (+ i 1))
           (chars '() (cons (index->char i) chars)))
          ((= i length) (%reversed-chars->string 'string-tabulate chars))))

    ;; `assemble` gets the base, the characters with the newest first, and the final string.
    (define (unfolder who assemble)
      (define unfold
        (case-lambda
          ((stop? seed->char next seed) (unfold stop? seed->char next seed ""))
          ((stop? seed->char next seed base)
           (unfold stop? seed->char next seed base (lambda (seed) "")))
          ((stop? seed->char next seed base seed->final)
           (check-procedure who stop? seed->char next seed->final)
           (let loop ((seed seed) (chars '()))
             (if (stop? seed)
                 (%concatenate-strings who (assemble base chars (seed->final seed)))
                 (let ((char (seed->char seed)))
                   (loop (next seed) (cons char chars))))))))
      unfold)

    ;; (string-unfold stop? seed->char next seed [base] [seed->final]): A string of the character
    ;; made from each seed in turn, between a base and a final string.
    (define string-unfold
      (unfolder 'string-unfold
                (lambda (base chars final)
                  (list base (%reversed-chars->string 'string-unfold chars) final))))

    ;; (string-unfold-right stop? seed->char next seed [base] [seed->final]): Like `string-unfold`,
    ;; but builds the string from right to left.
    (define string-unfold-right
      (unfolder 'string-unfold-right
                (lambda (base chars final)
                  (list final (%chars->string 'string-unfold-right chars) base))))

    ;;; Iteration

    ;; (string-fold combine seed string [start] [end]): Calls (combine char result) from left to
    ;; right, starting from the seed.
    (define-on-part (string-fold combine seed s) (s start end)
      (check-procedure 'string-fold combine)
      (do ((i start (+ i 1))
           (seed seed (combine (string-ref s i) seed)))
          ((= i end) seed)))

    ;; (string-fold-right combine seed string [start] [end]): Calls (combine char result) from right
    ;; to left, starting from the seed.
    (define-on-part (string-fold-right combine seed s) (s start end)
      (check-procedure 'string-fold-right combine)
      (do ((i (- end 1) (- i 1))
           (seed seed (combine (string-ref s i) seed)))
          ((< i start) seed)))

    ;; (string-for-each-index visit string [start] [end]): Calls `visit` on each index of the
    ;; string, or of a part of it.
    (define-on-part (string-for-each-index visit s) (s start end)
      (check-procedure 'string-for-each-index visit)
      (do ((i start (+ i 1))) ((= i end))
        (visit i)))

    ;; (string-map! f string [start] [end]): Replaces each character with what `f` makes of it.
    (define-on-part (string-map! f s) (s start end)
      (check-procedure 'string-map! f)
      (do ((i start (+ i 1))) ((= i end))
        (let ((char (f (string-ref s i))))
          (check 'string-map! char? "a character" char)
          (string-set! s i char))))

    ;;; Parts

    ;; (substring/shared string [start] [end]): A copy of the string from a start to an end, which
    ;; may be left out.
    (define-on-part (substring/shared s) (s start end)
      (substring s start end))

    (define-syntax define-cut
      (syntax-rules ()
        ((_ (name count length) start end)
         (define (name s count)
           (%check-part 'name s 0 count)
           (let ((length (string-length s)))
             (substring s start end))))))

    ;; (string-take string count): The first `count` characters.
    (define-cut (string-take count length) 0 count)

    ;; (string-drop string count): All but the first `count` characters.
    (define-cut (string-drop count length) count length)

    ;; (string-take-right string count): The last `count` characters.
    (define-cut (string-take-right count length) (- length count) length)

    ;; (string-drop-right string count): All but the last `count` characters.
    (define-cut (string-drop-right count length) 0 (- length count))

    ;; The body copies the `kept` characters that fit into `padded`.
    (define-syntax define-pad
      (syntax-rules ()
        ((_ (name padded kept s start end) body)
         (define name
           (case-lambda
             ((s width) (name s width #\space))
             ((s width char) (name s width char 0))
             ((s width char start) (name s width char start (string-end s)))
             ((s width char start end)
              (%check-part 'name s start end)
              (check-count 'name width)
              (check 'name char? "a character" char)
              (let ((padded (make-string width char))
                    (kept (min width (- end start))))
                body
                padded)))))))

    ;; (string-pad string width [char] [start] [end]): A string of exactly `width` characters, made
    ;; by putting spaces or `char` on the left, or by cutting there.
    (define-pad (string-pad padded kept s start end)
      (string-copy! padded (- (string-length padded) kept) s (- end kept) end))

    ;; (string-pad-right string width [char] [start] [end]): Like `string-pad`, but pads or cuts on
    ;; the right.
    (define-pad (string-pad-right padded kept s start end)
      (string-copy! padded 0 s start (+ start kept)))

    ;; (string-replace string insertion start end [from] [to]): A copy of the string with the
    ;; insertion in place of the part from `start` to `end`.
    (define-on-part (string-replace s insertion start end) (insertion from to)
      (%check-part 'string-replace s start end)
      (string-append (string-copy s 0 start) (string-copy insertion from to) (string-copy s end)))

    ;; Indices `from` to `to` of a part of `s` that repeats for ever in both directions.
    ;; If `to` is #f, the result is as long as the part.
    (define (replicate who s from to part)
      (let-string-start+end (start end) who s part
        (unless (exact-integer? from) (%wrong-type who "an exact integer" from))
        (let* ((period (- end start))
               (to (or to (+ from period))))
          (unless (and (exact-integer? to) (>= to from))
            (%wrong-type who "an end at or after the start" to))
          (when (and (= period 0) (> to from)) (%wrong-type who "some characters to repeat" ""))
          (do ((result (make-string (- to from)))
               (i from (+ i 1)))
              ((= i to) result)
            (string-set! result (- i from) (string-ref s (+ start (modulo i period))))))))

    ;; (xsubstring string from [to] [start] [end]): The part between two indexes of the string
    ;; repeated for ever in both directions.
    (define xsubstring
      (case-lambda
        ((s from) (xsubstring s from #f))
        ((s from to . part) (replicate 'xsubstring s from to part))))

    ;; (string-xcopy! target at string from [to] [start] [end]): Like `xsubstring`, but puts the
    ;; characters in `target` from index `at` on.
    (define string-xcopy!
      (case-lambda
        ((target at s from) (string-xcopy! target at s from #f))
        ((target at s from to . part)
         (let ((text (replicate 'string-xcopy! s from to part)))
           (check-count 'string-xcopy! at)
           (%check-part 'string-xcopy! target at (+ at (string-length text)))
           (string-copy! target at text)))))

    ;; Defines a procedure that changes a part in place, and one that returns a changed copy of it.
    (define-syntax define-in-place-and-copying
      (syntax-rules ()
        ((_ name! name (s start end) body ...)
         (begin
           (define-on-part (name! s) (s start end) body ...)
           (define-on-part (name s) (s start end)
             (let ((copy (substring s start end)))
               (name! copy)
               copy))))))

    (define-in-place-and-copying
      ;; (string-reverse! string [start] [end]): Reverses the string, or a part of it, in place.
      string-reverse!
      ;; (string-reverse string [start] [end]): A reversed copy of the string, or of a part of it.
      string-reverse
      (s start end)
      (do ((i start (+ i 1)) (j (- end 1) (- j 1))) ((>= i j))
        (let ((char (string-ref s i)))
          (string-set! s i (string-ref s j))
          (string-set! s j char))))

    ;;; Concatenation

    ;; Appends the elements of a list of strings.
    (define (string-concatenate strings) (%concatenate-strings 'string-concatenate strings))

    ;; Appends the elements of a list of strings, last first, and then `final` up to `end`.
    (define string-concatenate-reverse
      (case-lambda
        ((strings) (string-concatenate-reverse strings ""))
        ((strings final) (string-concatenate-reverse strings final (string-end final)))
        ((strings final end)
         (define who 'string-concatenate-reverse)
         (check who list? "a list" strings)
         (%check-part who final 0 end)
         (%concatenate-strings who (reverse (cons (substring final 0 end) strings))))))

    ;; Appends a list of strings with a delimiter, or a space, between them. The grammar may be
    ;; `infix`, `strict-infix`, `prefix` or `suffix`.
    (define string-join
      (case-lambda
        ((strings) (string-join strings " " 'infix))
        ((strings delimiter) (string-join strings delimiter 'infix))
        ((strings delimiter grammar)
         (check 'string-join list? "a list" strings)
         (check 'string-join string? "a string" delimiter)
         (let ((prefixed (let loop ((strings strings))
                           (if (null? strings)
                               '()
                               (cons delimiter (cons (car strings) (loop (cdr strings))))))))
           (%concatenate-strings
            'string-join
            (case grammar
              ((prefix) prefixed)
              ((infix) (if (null? strings) '() (cdr prefixed)))
              ((suffix) (if (null? strings) '() (append (cdr prefixed) (list delimiter))))
              ((strict-infix)
               (if (null? strings)
                   (%wrong-type 'string-join "at least one string for strict-infix" strings)
                   (cdr prefixed)))
              (else
               (%wrong-type 'string-join "infix, strict-infix, prefix or suffix" grammar))))))))

    ;;; Case, one character at a time

    ;; (string-upcase! string [start] [end]): Puts each character of the string, or of a part of it,
    ;; in upper case.
    (define-on-part (string-upcase! s) (s start end)
      (string-map! char-upcase s start end))

    ;; (string-downcase! string [start] [end]): Puts each character of the string, or of a part of
    ;; it, in lower case.
    (define-on-part (string-downcase! s) (s start end)
      (string-map! char-downcase s start end))

    (define-in-place-and-copying
      ;; (string-titlecase! string [start] [end]): Capitalises each run of cased letters, in place.
      string-titlecase!
      ;; (string-titlecase string [start] [end]): A copy with each run of cased letters capitalised.
      string-titlecase
      (s start end)
      (let loop ((i start) (in-word? #f))
        (when (< i end)
          (let ((char (string-ref s i)))
            (string-set! s i (if in-word? (char-downcase char) (char-titlecase char)))
            (loop (+ i 1) (cased? char))))))))
