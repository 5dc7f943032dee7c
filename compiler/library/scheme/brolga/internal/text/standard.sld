;;; The procedures on characters, strings and symbols that are not primitives.

(define-library (brolga internal text standard)
  (import (brolga internal primitives)
          (brolga internal arguments)
          (brolga internal comparison)
          (only (brolga internal vectors standard) for-each-index)
          (brolga internal text chars))
  (export char=? char<? char>? char<=? char>=?
          char-ci=? char-ci<? char-ci>? char-ci<=? char-ci>=?
          char-alphabetic? char-numeric? char-whitespace? char-upper-case? char-lower-case?
          digit-value char-upcase char-downcase char-foldcase
          symbol=?
          string=? string<? string>? string<=? string>=?
          string-ci=? string-ci<? string-ci>? string-ci<=? string-ci>=?
          string make-string string-append string-copy string-copy! string-fill!
          string->list string->vector vector->string string->utf8 utf8->string
          string-upcase string-downcase string-map string-for-each
          ;; For the other standard libraries.
          string-end)
  (begin
    ;; (symbol=? symbol others ...): Whether all the symbols are the same.
    (define symbol=?
      (comparison (lambda (a b) (eq? (checked-symbol a) (checked-symbol b)))))

    (define (checked-symbol x)
      (if (symbol? x) x (%wrong-type 'symbol=? "a symbol" x)))

    ;; (string=? string others ...): Whether all the strings are the same.
    (define-integrated string=? %string=? (comparison %string=?))

    ;; (string<? string others ...): Whether each string comes before the next.
    (define-integrated string<? %string<? (comparison %string<?))

    ;; (string>? string others ...): Whether each string comes after the next.
    (define-integrated string>? %string>? (comparison %string>?))

    ;; (string<=? string others ...): Whether no string comes after the next.
    (define-integrated string<=? %string<=? (comparison %string<=?))

    ;; (string>=? string others ...): Whether no string comes before the next.
    (define-integrated string>=? %string>=? (comparison %string>=?))

    (define-syntax define-folded-comparison
      (syntax-rules ()
        ((_ name ordered?)
         (define name
           (comparison (lambda (a b) (ordered? (%compare-folded 'name a b) 0)))))))

    ;; (string-ci=? string others ...): Whether all the strings are the same, ignoring case.
    (define-folded-comparison string-ci=? %=)

    ;; (string-ci<? string others ...): Whether each string comes before the next, ignoring case.
    (define-folded-comparison string-ci<? %<)

    ;; (string-ci>? string others ...): Whether each string comes after the next, ignoring case.
    (define-folded-comparison string-ci>? %>)

    ;; (string-ci<=? string others ...): Whether no string comes after the next, ignoring case.
    (define-folded-comparison string-ci<=? %<=)

    ;; (string-ci>=? string others ...): Whether no string comes before the next, ignoring case.
    (define-folded-comparison string-ci>=? %>=)

    ;; A string of the characters.
    (define-integrated string %string
      (lambda chars (%chars->string 'string chars)))

    ;; A string of the characters of each string in turn.
    (define-integrated string-append %string-append
      (lambda strings (%concatenate-strings 'string-append strings)))

    ;; A string of `length` copies of the character, or of a space.
    (define make-string
      (case-lambda
        ((length) (%make-string length #\space))
        ((length char) (%make-string length char))))

    ;; The default for an `end` argument. The primitive that gets it reports a wrong type.
    (define (string-end x) (if (string? x) (string-length x) 0))

    ;; (string-copy string [start] [end]): A copy of the string, or of its part from a start to an
    ;; end.
    (define-with-range (string-copy s) %string-copy (string-end s))

    ;; Copies the string `from`, or a part of it, into `to` at index `at`. The two may overlap.
    (define-with-range (string-copy! to at from) %string-copy! (string-end from))

    ;; (string-fill! string char [start] [end]): Stores the character throughout the string, or from
    ;; a start to an end.
    (define-with-range (string-fill! s char) %string-fill! (string-end s))

    ;; (string->list string [start] [end]): A list of the string's characters, or of those from a
    ;; start to an end.
    (define-with-range (string->list s) %string->list (string-end s))

    ;; (string->vector string [start] [end]): A vector of the string's characters, or of those from
    ;; a start to an end.
    (define-with-range (string->vector s) %string->vector (string-end s))

    ;; (string->utf8 string [start] [end]): A bytevector of the string, or of a part of it, in
    ;; UTF-8.
    (define-with-range (string->utf8 s) %string->utf8 (string-end s))

    ;; (vector->string vector [start] [end]): A string of the vector's characters, or of those from
    ;; a start to an end.
    (define-with-range (vector->string v) %vector->string (vector-end v))

    ;; The string that a bytevector, or a part of it, holds in UTF-8.
    (define-with-range (utf8->string bytes) %utf8->string (bytevector-end bytes))

    ;; SRFI 13 gives the four procedures below a start and an end. They are the same procedures
    ;; there, so that a program can import both libraries whole.

    (define-syntax define-case-mapping
      (syntax-rules ()
        ((_ name primitive)
         (define name
           (case-lambda
             ((s) (primitive s))
             ((s start) (name s start (string-end s)))
             ((s start end)
              (%check-part 'name s start end)
              (primitive (substring s start end))))))))

    ;; (string-upcase string [start] [end]): The string in upper case, which may be longer.
    (define-case-mapping string-upcase %string-upcase)

    ;; (string-downcase string [start] [end]): The string in lower case, with a final sigma at the
    ;; end of a word.
    (define-case-mapping string-downcase %string-downcase)

    (define (checked-length who s)
      (if (string? s) (string-length s) (%wrong-type who "a string" s)))

    (define (shortest-length who s others)
      (let loop ((shortest (checked-length who s)) (others others))
        (if (null? others)
            shortest
            (let ((length (checked-length who (car others))))
              (loop (if (%< length shortest) length shortest) (cdr others))))))

    (define (chars-at i strings)
      (if (null? strings)
          '()
          (cons (string-ref (car strings) i) (chars-at i (cdr strings)))))

    ;; A draft is a string and how much of it is filled. If that is more than expected, a
    ;; continuation has been re-entered, and the work goes on in a copy.
    (define (tabulate-string count char-at)
      (let loop ((i 0) (draft (cons (%make-string count #\space) 0)))
        (if (%< i count)
            (let* ((char (char-at i))
                   (draft (if (eq? (cdr draft) i)
                              draft
                              (rarely (cons (%string-copy (car draft) 0 count) i)))))
              (check 'string-map char? "a character" char)
              (string-set! (car draft) i char)
              (set-cdr! draft (%+ i 1))
              (loop (%+ i 1) draft))
            (car draft))))

    ;; Defines a procedure of a procedure and strings, given what to do with the number of indices
    ;; and a procedure that makes the call for one index.
    (define-syntax define-across-strings
      (syntax-rules ()
        ((_ name traverse)
         (define name
           (case-lambda
             ((f s)
              (check-procedure 'name f)
              (traverse (checked-length 'name s) (lambda (i) (f (string-ref s i)))))
             ((f s . others)
              (check-procedure 'name f)
              (if (and (%fixnum? (car others)) (%<= (length others) 2))
                  (let ((start (car others))
                        (end (if (null? (cdr others)) (string-end s) (cadr others))))
                    (%check-part 'name s start end)
                    (traverse (%- end start) (lambda (i) (f (string-ref s (%+ start i))))))
                  (traverse (shortest-length 'name s others)
                            (lambda (i) (%apply f (chars-at i (cons s others))))))))))))

    ;; (string-map f string others ...): A string of what `f` makes of a character from each string,
    ;; until the shortest ends. As in SRFI 13, one string may be followed by a start and an end.
    (define-across-strings string-map tabulate-string)

    ;; (string-for-each f string others ...): Calls `f` on a character from each string, in order,
    ;; until the shortest ends. As in SRFI 13, one string may be followed by a start and an end.
    (define-across-strings string-for-each for-each-index)))
