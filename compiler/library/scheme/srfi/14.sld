;;; SRFI 14: character sets. The procedures that may reuse an argument never do.

(define-library (srfi 14)
  (import (scheme base)
          (scheme case-lambda)
          (scheme char)
          (only (brolga internal primitives) %wrong-type %char-category %char-title-case?)
          (brolga internal arguments)
          (brolga internal text char-sets)
          (brolga internal text code-trees))
  (export char-set? char-set= char-set<= char-set-hash
          char-set-cursor char-set-ref char-set-cursor-next end-of-char-set?
          char-set-fold char-set-unfold char-set-unfold! char-set-for-each char-set-map
          char-set-copy char-set list->char-set list->char-set! string->char-set string->char-set!
          char-set-filter char-set-filter! ucs-range->char-set ucs-range->char-set! ->char-set
          char-set->list char-set->string char-set-size char-set-count char-set-contains?
          char-set-every char-set-any
          char-set-adjoin char-set-adjoin! char-set-delete char-set-delete!
          char-set-complement char-set-complement! char-set-union char-set-union!
          char-set-intersection char-set-intersection! char-set-difference char-set-difference!
          char-set-xor char-set-xor! char-set-diff+intersection char-set-diff+intersection!
          char-set:lower-case char-set:upper-case char-set:title-case char-set:letter
          char-set:digit char-set:letter+digit char-set:graphic char-set:printing
          char-set:whitespace char-set:iso-control char-set:punctuation char-set:symbol
          char-set:hex-digit char-set:blank char-set:ascii char-set:empty char-set:full)
  (begin
    ;;; The standard sets

    (define (in-categories? char categories)
      (and (memv (%char-category char) categories) #t))

    (define (graphic? char) (in-categories? char '(#\L #\M #\N #\P #\S)))

    ;; The characters with Unicode's Lowercase property.
    (define char-set:lower-case (predicate->char-set char-lower-case?))

    ;; The characters with Unicode's Uppercase property.
    (define char-set:upper-case (predicate->char-set char-upper-case?))

    ;; The title-case letters, such as the digraph U+01C5.
    (define char-set:title-case (predicate->char-set %char-title-case?))

    ;; The characters with Unicode's Alphabetic property.
    (define char-set:letter (predicate->char-set char-alphabetic?))

    ;; The decimal digits of every script.
    (define char-set:digit (predicate->char-set char-numeric?))

    ;; The characters with Unicode's White_Space property.
    (define char-set:whitespace (predicate->char-set char-whitespace?))

    ;; The letters, marks, numbers, punctuation and symbols.
    (define char-set:graphic (predicate->char-set graphic?))

    ;; The letters and the decimal digits.
    (define char-set:letter+digit
      (predicate->char-set (lambda (char) (or (char-alphabetic? char) (char-numeric? char)))))

    ;; The graphic characters and white space.
    (define char-set:printing
      (predicate->char-set (lambda (char) (or (graphic? char) (char-whitespace? char)))))

    ;; The characters of Unicode's punctuation categories.
    (define char-set:punctuation
      (predicate->char-set (lambda (char) (in-categories? char '(#\P)))))

    ;; The characters of Unicode's symbol categories, such as `+` and `$`.
    (define char-set:symbol
      (predicate->char-set (lambda (char) (in-categories? char '(#\S)))))

    ;; The white space that does not end a line.
    (define char-set:blank
      (predicate->char-set
       (lambda (char)
         (and (char-whitespace? char)
              (not (memv char '(#\newline #\xB #\xC #\return #\x85 #\x2028 #\x2029)))))))

    ;; The control characters, U+0000 to U+001F and U+007F to U+009F.
    (define char-set:iso-control (tree->char-set (ranges->tree '(0 #x20 #x7F #xA0))))

    ;; The ASCII digits, and the letters A to F in both cases.
    (define char-set:hex-digit (tree->char-set (ranges->tree '(#x30 #x3A #x41 #x47 #x61 #x67))))

    ;; The first 128 characters.
    (define char-set:ascii (tree->char-set (range-tree 0 #x80)))

    ;; The set with no members.
    (define char-set:empty (tree->char-set empty-tree))

    ;; The set of every character.
    (define char-set:full (tree->char-set (ranges->tree '(0 #xD800 #xE000 #x110000))))

    ;;; Algebra

    (define (merge-with-tree who merge set tree) (tree->char-set (merge (tree-of who set) tree)))

    (define (merge-sets who merge set others)
      (do ((others others (cdr others))
           (tree (tree-of who set) (merge tree (tree-of who (car others)))))
          ((null? others) (tree->char-set tree))))

    (define (add-chars who chars set) (merge-with-tree who tree-union set (chars->tree who chars)))

    ;; A set of the set's members and these characters.
    (define (char-set-adjoin set . chars) (add-chars 'char-set-adjoin chars set))

    ;; A set of the set's members but for these characters.
    (define (char-set-delete set . chars)
      (merge-with-tree 'char-set-delete tree-difference set (chars->tree 'char-set-delete chars)))

    ;; The set of the characters that are not members.
    (define (char-set-complement set)
      (merge-sets 'char-set-complement tree-difference char-set:full (list set)))

    ;; The characters that are in any of the sets.
    (define (char-set-union . sets) (merge-sets 'char-set-union tree-union char-set:empty sets))

    ;; The characters that are in an odd number of the sets.
    (define (char-set-xor . sets) (merge-sets 'char-set-xor tree-xor char-set:empty sets))

    ;; The characters that are in all of the sets.
    (define (char-set-intersection . sets)
      (merge-sets 'char-set-intersection tree-intersection char-set:full sets))

    ;; The members of the set that are in none of the others.
    (define (char-set-difference set . others)
      (merge-sets 'char-set-difference tree-difference set others))

    ;; Two sets: the members that are in none of the others, and the rest of the members.
    (define (char-set-diff+intersection set . others)
      (let ((difference (merge-sets 'char-set-diff+intersection tree-difference set others)))
        (values difference (char-set-difference set difference))))

    ;;; Comparison

    (define (all-related? who related? sets)
      (let loop ((all (map (lambda (set) (tree-of who set)) sets)))
        (or (null? all)
            (null? (cdr all))
            (and (related? (car all) (cadr all)) (loop (cdr all))))))

    ;; Whether all the sets have the same members.
    (define (char-set= . sets) (all-related? 'char-set= equal? sets))

    ;; Whether each set is a subset of the next.
    (define (char-set<= . sets)
      (all-related? 'char-set<= (lambda (a b) (eq? (tree-difference a b) empty-tree)) sets))

    (define (check-natural who x)
      (unless (and (exact-integer? x) (>= x 0))
        (%wrong-type who "a non-negative exact integer" x)))

    ;; A hash that is the same for equal sets, and below the limit if one is given.
    (define char-set-hash
      (case-lambda
        ((set) (char-set-hash set 0))
        ((set limit)
         (check-natural 'char-set-hash limit)
         (let ((hash (tree-hash (tree-of 'char-set-hash set))))
           (if (zero? limit) hash (modulo hash limit))))))

    ;;; Iteration. A cursor is the member it points to, or #f at the end.

    (define (first-member-from who set code)
      (let ((found (tree-next (tree-of who set) code)))
        (and found (integer->char found))))

    (define (check-cursor who set cursor)
      (let ((tree (tree-of who set)))
        (unless (and (char? cursor) (tree-contains? tree (char->integer cursor)))
          (%wrong-type who "a cursor at a member of the set" cursor))))

    ;; A cursor at the set's first member.
    (define (char-set-cursor set) (first-member-from 'char-set-cursor set 0))

    ;; Whether the cursor has passed the last member.
    (define (end-of-char-set? cursor) (not cursor))

    ;; The member that the cursor is at.
    (define (char-set-ref set cursor)
      (check-cursor 'char-set-ref set cursor)
      cursor)

    ;; A cursor at the following member.
    (define (char-set-cursor-next set cursor)
      (check-cursor 'char-set-cursor-next set cursor)
      (first-member-from 'char-set-cursor-next set (+ (char->integer cursor) 1)))

    ;; Calls (combine char result) on each member in order, starting from the seed.
    (define (char-set-fold combine seed set) (fold-members 'char-set-fold combine seed set))

    ;; Calls `visit` on each member, in order.
    (define (char-set-for-each visit set)
      (check-procedure 'char-set-for-each visit)
      (fold-members 'char-set-for-each (lambda (char seed) (visit char) seed) (if #f #f) set))

    ;; The set of what a procedure makes of each member.
    (define (char-set-map f set)
      (check-procedure 'char-set-map f)
      (let ((chars (fold-members 'char-set-map (lambda (char l) (cons (f char) l)) '() set)))
        (add-chars 'char-set-map chars char-set:empty)))

    ;; How many members are `wanted?`.
    (define (char-set-count wanted? set)
      (check-procedure 'char-set-count wanted?)
      (fold-members 'char-set-count (lambda (char n) (if (wanted? char) (+ n 1) n)) 0 set))

    ;; Tests members until an answer is `decisive?`. The last test is a tail call.
    (define (search who test set decisive? answer-if-empty)
      (check-procedure who test)
      (let loop ((char (first-member-from who set 0)))
        (if char
            (let ((next (first-member-from who set (+ (char->integer char) 1))))
              (if next
                  (let ((answer (test char)))
                    (if (decisive? answer) answer (loop next)))
                  (test char)))
            answer-if-empty)))

    ;; #f if the test of some member is, and otherwise the last test's result, or #t.
    (define (char-set-every test set) (search 'char-set-every test set not #t))

    ;; The first true result of testing the members, or #f.
    (define (char-set-any test set) (search 'char-set-any test set (lambda (answer) answer) #f))

    ;; The number of members.
    (define (char-set-size set) (tree-size (tree-of 'char-set-size set)))

    (define (members who set) (reverse (fold-members who cons '() set)))

    ;; A list of the members, in order.
    (define (char-set->list set) (members 'char-set->list set))

    ;; A string of the members, in order.
    (define (char-set->string set) (list->string (members 'char-set->string set)))

    ;;; Construction

    ;; A new set with the same members.
    (define (char-set-copy set) (tree->char-set (tree-of 'char-set-copy set)))

    ;; The set of these characters.
    (define (char-set . chars) (add-chars 'char-set chars char-set:empty))

    ;; Defines a procedure that adds a list of characters to an optional last argument.
    (define-syntax define-constructor
      (syntax-rules ()
        ((_ (name argument ...) body ...)
         (define name
           (case-lambda
             ((argument ...) (name argument ... char-set:empty))
             ((argument ... base) (add-chars 'name (let () body ...) base)))))))

    ;; The set of a list's characters, and of the members of a base set if one follows.
    (define-constructor (list->char-set chars) chars)

    ;; (string->char-set string [base]): The set of a string's characters, and of the members of a
    ;; base set if one follows.
    (define-constructor (string->char-set s)
      (if (string? s) (string->list s) (%wrong-type 'string->char-set "a string" s)))

    ;; The members that are `wanted?`, and those of a base set if one follows.
    (define-constructor (char-set-filter wanted? set)
      (check-procedure 'char-set-filter wanted?)
      (fold-members 'char-set-filter (lambda (char l) (if (wanted? char) (cons char l) l)) '() set))

    ;; The set of the characters made from each seed in turn until one is `stop?`, and of the
    ;; members of a base set if one follows.
    (define-constructor (char-set-unfold stop? seed->char next seed)
      (check-procedure 'char-set-unfold stop? seed->char next)
      (let loop ((seed seed) (chars '()))
        (if (stop? seed)
            chars
            (let ((char (seed->char seed)))
              (loop (next seed) (cons char chars))))))

    ;; The characters from code point `lower` up to but excluding `upper`, with the members of
    ;; `base`. If `strict?`, every code point in the range must be a character.
    (define ucs-range->char-set
      (case-lambda
        ((lower upper) (ucs-range->char-set lower upper #f))
        ((lower upper strict?) (ucs-range->char-set lower upper strict? char-set:empty))
        ((lower upper strict? base)
         (define who 'ucs-range->char-set)
         (check-natural who lower)
         (check-natural who upper)
         (when (< upper lower) (%wrong-type who "an upper bound at or above the lower" upper))
         (let ((set (merge-with-tree who tree-intersection char-set:full (range-tree lower upper))))
           (when (and strict? (< (char-set-size set) (- upper lower)))
             (%wrong-type who "a range of Unicode scalar values" (list lower upper)))
           (merge-sets who tree-union base (list set))))))

    ;; A set as it is, or the set of one character or of a string's characters.
    (define (->char-set x)
      (cond ((char-set? x) x)
            ((char? x) (char-set x))
            ((string? x) (string->char-set x))
            (else (%wrong-type '->char-set "a character set, character or string" x))))

    ;;; Linear update

    ;; The same as `char-set-unfold`.
    (define char-set-unfold! char-set-unfold)

    ;; The same as `list->char-set`.
    (define list->char-set! list->char-set)

    ;; (string->char-set! string [base]): The same as `string->char-set`.
    (define string->char-set! string->char-set)

    ;; The same as `char-set-filter`.
    (define char-set-filter! char-set-filter)

    ;; The same as `ucs-range->char-set`.
    (define ucs-range->char-set! ucs-range->char-set)

    ;; The same as `char-set-adjoin`.
    (define char-set-adjoin! char-set-adjoin)

    ;; The same as `char-set-delete`.
    (define char-set-delete! char-set-delete)

    ;; The same as `char-set-complement`.
    (define char-set-complement! char-set-complement)

    ;; The same as `char-set-union`.
    (define char-set-union! char-set-union)

    ;; The same as `char-set-intersection`.
    (define char-set-intersection! char-set-intersection)

    ;; The same as `char-set-difference`.
    (define char-set-difference! char-set-difference)

    ;; The same as `char-set-xor`.
    (define char-set-xor! char-set-xor)

    ;; The same as `char-set-diff+intersection`.
    (define char-set-diff+intersection! char-set-diff+intersection)))
