;;; The immutable texts of SRFI 135: making them, and turning them into other things. A text holds a
;;; string that nothing else can reach. A "textual" is a text or a string.

(define-library (brolga internal textual texts)
  (import (scheme base)
          (scheme case-lambda)
          (only (brolga internal primitives)
                %wrong-type %check-part %chars->string %reversed-chars->string)
          (brolga internal arguments)
          (only (brolga internal text parts) define-on-part))
  (export text? textual? make-text text text-tabulate text-unfold text-unfold-right
          textual->text textual->string textual->vector textual->list
          string->text vector->text list->text reverse-list->text
          textual->utf8 textual->utf16 textual->utf16be textual->utf16le
          utf8->text utf16->text utf16be->text utf16le->text
          text-length text-ref textual-length textual-ref textual-null?
          subtext subtextual textual-copy
          ;; For SRFI 135.
          wrap string-of piece-of pieces->text part-of define-on-textual define-on-two-textuals)
  (begin
    (define-record-type <text>
      (wrap string)
      ;; Whether the object is a text, which is a string that cannot change.
      text?
      (string unwrap))

    ;; Tells whether an object is a text or a string.
    (define (textual? object) (or (text? object) (string? object)))

    ;; The result must be neither changed nor handed out.
    (define (string-of who textual)
      (cond ((text? textual) (unwrap textual))
            ((string? textual) textual)
            (else (%wrong-type who "a text or a string" textual))))

    ;; Defines a procedure whose arguments may be followed by a start and an end in `textual`, whose
    ;; characters the body sees as the string `s`.
    (define-syntax define-on-textual
      (syntax-rules ()
        ((_ (name argument ...) (textual s start end) body ...)
         (define name
           (case-lambda
             ((argument ...) (name argument ... 0))
             ((argument ... start) (name argument ... start (length-of 'name textual)))
             ((argument ... start end)
              (let ((s (string-of 'name textual)))
                (%check-part 'name s start end)
                body ...)))))))

    ;; Defines a procedure of two textuals, and a start and an end for each, that passes their
    ;; strings to an operator.
    (define-syntax define-on-two-textuals
      (syntax-rules ()
        ((_ (name a b) operator)
         (define name
           (case-lambda
             ((a b) (name a b 0))
             ((a b start) (name a b start (length-of 'name a)))
             ((a b start end) (name a b start end 0))
             ((a b start end from) (name a b start end from (length-of 'name b)))
             ((a b start end from to)
              (let ((a (string-of 'name a)) (b (string-of 'name b)))
                (%check-part 'name a start end)
                (%check-part 'name b from to)
                (operator a b start end from to))))))))

    (define (length-of who textual) (string-length (string-of who textual)))

    ;;; Constructors

    ;; Makes a text of one character repeated.
    (define (make-text length char)
      (check-count 'make-text length)
      (check 'make-text char? "a character" char)
      (wrap (make-string length char)))

    ;; Makes a text of the given characters.
    (define (text . chars) (wrap (%chars->string 'text chars)))

    (define (piece-of who x)
      (cond ((char? x) x)
            ((textual? x) (string-copy (string-of who x)))
            (else (%wrong-type who "a character, text or string" x))))

    ;; The pieces come from `piece-of`.
    (define (pieces->text pieces)
      (let ((port (open-output-string)))
        (for-each (lambda (piece)
                    (if (char? piece) (write-char piece port) (write-string piece port)))
                  pieces)
        (wrap (get-output-string port))))

    ;; Makes a text of what a procedure gives for each index below `length`.
    (define (text-tabulate index->char length)
      (check-procedure 'text-tabulate index->char)
      (check-count 'text-tabulate length)
      (do ((i 0 (+ i 1)) (pieces '() (cons (piece-of 'text-tabulate (index->char i)) pieces)))
          ((= i length) (pieces->text (reverse pieces)))))

    (define-syntax define-unfold
      (syntax-rules ()
        ((_ name arrange)
         (define name
           (case-lambda
             ((stop? seed->piece next seed) (name stop? seed->piece next seed ""))
             ((stop? seed->piece next seed base)
              (name stop? seed->piece next seed base (lambda (seed) "")))
             ((stop? seed->piece next seed base seed->final)
              (check-procedure 'name stop? seed->piece next seed->final)
              (let loop ((seed seed) (pieces (list (piece-of 'name base))))
                (if (stop? seed)
                    (pieces->text (arrange (cons (piece-of 'name (seed->final seed)) pieces)))
                    (let ((piece (piece-of 'name (seed->piece seed))))
                      (loop (next seed) (cons piece pieces)))))))))))

    ;; (text-unfold stop? seed->piece next seed [base] [seed->final]): Makes a text from left to
    ;; right, with a character or textual for each seed until `stop?` is true.
    (define-unfold text-unfold reverse)

    ;; Like `text-unfold`, but puts each piece to the left of the last.
    (define-unfold text-unfold-right values)

    ;;; Conversion

    ;; Gives a text as it is, or a text with the characters of a string.
    (define (textual->text textual)
      (part-of 'textual->text textual 0 (length-of 'textual->text textual)))

    ;; Gives a new string of a textual's characters.
    (define-on-textual (textual->string textual) (textual s start end) (substring s start end))

    ;; Gives a vector of a textual's characters.
    (define-on-textual (textual->vector textual) (textual s start end) (string->vector s start end))

    ;; Gives a list of a textual's characters.
    (define-on-textual (textual->list textual) (textual s start end) (string->list s start end))

    ;; Makes a text of a string's characters.
    (define-on-part (string->text string) (string start end) (wrap (substring string start end)))

    (define (check-range who start end length)
      (check-index who start 0 (+ length 1))
      (check-index who end start (+ length 1)))

    (define (vector-part->text who chars start end)
      (check who vector? "a vector" chars)
      (check-range who start end (vector-length chars))
      (wrap (%chars->string who (vector->list chars start end))))

    (define-syntax define-with-range-of
      (syntax-rules ()
        ((_ (name items) default-end operator argument ...)
         (define name
           (case-lambda
             ((items) (name items 0))
             ((items start) (name items start (default-end items)))
             ((items start end) (operator 'name items start end argument ...)))))))

    ;; Makes a text of a vector's characters.
    (define-with-range-of (vector->text chars) vector-end vector-part->text)

    (define (list-end x) (if (list? x) (length x) 0))

    (define (list-part->text who chars start end)
      (check who list? "a list" chars)
      (vector-part->text who (list->vector chars) start end))

    ;; Makes a text of a list's characters.
    (define-with-range-of (list->text chars) list-end list-part->text)

    ;; Makes a text of a list's characters in reverse order.
    (define (reverse-list->text chars) (wrap (%reversed-chars->string 'reverse-list->text chars)))

    ;;; Encodings

    ;; Gives a bytevector of a textual in UTF-8.
    (define-on-textual (textual->utf8 textual) (textual s start end) (string->utf8 s start end))

    (define (encode-utf16 s big-endian?)
      (let ((port (open-output-bytevector)))
        (define (put unit)
          (let-values (((high low) (floor/ unit 256)))
            (write-u8 (if big-endian? high low) port)
            (write-u8 (if big-endian? low high) port)))
        (string-for-each (lambda (char)
                           (let ((code (char->integer char)))
                             (if (< code #x10000)
                                 (put code)
                                 (let-values (((high low) (floor/ (- code #x10000) #x400)))
                                   (put (+ #xD800 high))
                                   (put (+ #xDC00 low))))))
                         s)
        (get-output-bytevector port)))

    ;; Gives a bytevector of a byte-order mark and a textual in big-endian UTF-16.
    (define-on-textual (textual->utf16 textual) (textual s start end)
      (encode-utf16 (string-append "\xFEFF;" (substring s start end)) #t))

    ;; Gives a bytevector of a textual in big-endian UTF-16.
    (define-on-textual (textual->utf16be textual) (textual s start end)
      (encode-utf16 (substring s start end) #t))

    ;; Gives a bytevector of a textual in little-endian UTF-16.
    (define-on-textual (textual->utf16le textual) (textual s start end)
      (encode-utf16 (substring s start end) #f))

    (define (check-bytes who bytes start end)
      (check who bytevector? "a bytevector" bytes)
      (check-range who start end (bytevector-length bytes)))

    (define (decode-utf8 who bytes start end)
      (check-bytes who bytes start end)
      (wrap (utf8->string bytes start end)))

    ;; `order` is `big`, `little`, or #f to go by a byte-order mark.
    (define (decode-utf16 who bytes start end order)
      (define (malformed) (%wrong-type who "well-formed UTF-16" bytes))
      (define (unit-at i)
        (when (> (+ i 2) end) (malformed))
        (let ((first (bytevector-u8-ref bytes i)) (second (bytevector-u8-ref bytes (+ i 1))))
          (if (eq? order 'little) (+ (* second 256) first) (+ (* first 256) second))))
      (check-bytes who bytes start end)
      (case (and (not order) (< start end) (unit-at start))
        ((#xFEFF) (decode-utf16 who bytes (+ start 2) end 'big))
        ((#xFFFE) (decode-utf16 who bytes (+ start 2) end 'little))
        (else
         (let loop ((i start) (chars '()))
           (cond ((= i end) (wrap (%reversed-chars->string who chars)))
                 ((not (<= #xD800 (unit-at i) #xDFFF))
                  (loop (+ i 2) (cons (integer->char (unit-at i)) chars)))
                 ((and (< (unit-at i) #xDC00) (<= #xDC00 (unit-at (+ i 2)) #xDFFF))
                  (let ((offset (+ (* (- (unit-at i) #xD800) #x400) (- (unit-at (+ i 2)) #xDC00))))
                    (loop (+ i 4) (cons (integer->char (+ #x10000 offset)) chars))))
                 (else (malformed)))))))

    ;; Makes a text from UTF-8.
    (define-with-range-of (utf8->text bytes) bytevector-end decode-utf8)

    ;; Makes a text from UTF-16, which is big-endian unless a byte-order mark says otherwise.
    (define-with-range-of (utf16->text bytes) bytevector-end decode-utf16 #f)

    ;; Makes a text from big-endian UTF-16.
    (define-with-range-of (utf16be->text bytes) bytevector-end decode-utf16 'big)

    ;; Makes a text from little-endian UTF-16.
    (define-with-range-of (utf16le->text bytes) bytevector-end decode-utf16 'little)

    ;;; Selection

    (define (char-of who s index)
      (check-index who index 0 (string-length s))
      (string-ref s index))

    ;; Gives the number of characters in a text.
    (define (text-length text)
      (check 'text-length text? "a text" text)
      (string-length (unwrap text)))

    ;; Gives the character at an index of a text, in constant time.
    (define (text-ref text index)
      (check 'text-ref text? "a text" text)
      (char-of 'text-ref (unwrap text) index))

    ;; Gives the number of characters in a text or string.
    (define (textual-length textual) (length-of 'textual-length textual))

    ;; Gives the character at an index of a text or string.
    (define (textual-ref textual index)
      (char-of 'textual-ref (string-of 'textual-ref textual) index))

    ;; Tells whether a text or string is empty.
    (define (textual-null? textual) (= (length-of 'textual-null? textual) 0))

    (define (part-of who textual start end)
      (let ((s (string-of who textual)))
        (%check-part who s start end)
        (if (and (text? textual) (= (- end start) (string-length s)))
            textual
            (wrap (substring s start end)))))

    ;; Gives the part of a text from `start` up to `end`.
    (define (subtext text start end)
      (check 'subtext text? "a text" text)
      (part-of 'subtext text start end))

    ;; Gives the part of a text or string from `start` up to `end`, as a text.
    (define (subtextual textual start end) (part-of 'subtextual textual start end))

    ;; Makes a new text of a textual's characters.
    (define-on-textual (textual-copy textual)
      (textual s start end)
      (wrap (substring s start end)))))
