;;; Procedures on characters. Each handles ASCII itself, in code small enough to inline, and leaves
;;; the rest of Unicode, and any wrong argument, to a primitive.

(define-library (brolga internal text chars)
  (import (brolga internal primitives)
          (brolga internal arguments)
          (brolga internal comparison))
  (export char=? char<? char>? char<=? char>=?
          char-ci=? char-ci<? char-ci>? char-ci<=? char-ci>=?
          char-alphabetic? char-numeric? char-whitespace? char-upper-case? char-lower-case?
          digit-value char-upcase char-downcase char-foldcase)
  (begin
    ;; (char=? char others ...): Whether all the characters are the same.
    (define-integrated char=? %char=? (comparison %char=?))

    ;; (char<? char others ...): Whether each character comes before the next.
    (define-integrated char<? %char<? (comparison %char<?))

    ;; (char>? char others ...): Whether each character comes after the next.
    (define-integrated char>? %char>? (comparison %char>?))

    ;; (char<=? char others ...): Whether no character comes after the next.
    (define-integrated char<=? %char<=? (comparison %char<=?))

    ;; (char>=? char others ...): Whether no character comes before the next.
    (define-integrated char>=? %char>=? (comparison %char>=?))

    (define-syntax if-ascii
      (syntax-rules ()
        ((_ x quick general) (if (and (char? x) (%char<=? x #\delete)) quick (rarely general)))))

    (define-syntax between?
      (syntax-rules ()
        ((_ low c high) (and (%char>=? c low) (%char<=? c high)))))

    ;; (char-alphabetic? char): Whether the character has Unicode's Alphabetic property.
    (define (char-alphabetic? c)
      (if-ascii c (or (between? #\a c #\z) (between? #\A c #\Z)) (%char-alphabetic? c)))

    ;; (char-numeric? char): Whether the character is a decimal digit of any script.
    (define (char-numeric? c)
      (if-ascii c (between? #\0 c #\9) (%char-numeric? c)))

    ;; (char-whitespace? char): Whether the character has Unicode's White_Space property.
    (define (char-whitespace? c)
      (if-ascii c (or (%char=? c #\space) (between? #\tab c #\return)) (%char-whitespace? c)))

    ;; (char-upper-case? char): Whether the character has Unicode's Uppercase property.
    (define (char-upper-case? c)
      (if-ascii c (between? #\A c #\Z) (%char-upper-case? c)))

    ;; (char-lower-case? char): Whether the character has Unicode's Lowercase property.
    (define (char-lower-case? c)
      (if-ascii c (between? #\a c #\z) (%char-lower-case? c)))

    ;; (digit-value char): The value of a decimal digit of any script, or #f for another character.
    (define (digit-value c)
      (if-ascii c
          (and (between? #\0 c #\9) (%- (char->integer c) (char->integer #\0)))
          (%digit-value c)))

    ;; Moves a character from the alphabet that runs from `first` to `last` into the one
    ;; at `target`.
    (define-syntax shift-case
      (syntax-rules ()
        ((_ c first last target)
         (if (between? first c last)
             (integer->char
              (%+ (char->integer c) (%- (char->integer target) (char->integer first))))
             c))))

    ;; (char-upcase char): The character's upper case, if that is one character, and otherwise
    ;; itself.
    (define (char-upcase c)
      (if-ascii c (shift-case c #\a #\z #\A) (%char-upcase c)))

    ;; (char-downcase char): The character's lower case, or itself if it has none.
    (define (char-downcase c)
      (if-ascii c (shift-case c #\A #\Z #\a) (%char-downcase c)))

    ;; (char-foldcase char): The character that stands for this one when case is ignored.
    (define (char-foldcase c)
      (if-ascii c (shift-case c #\A #\Z #\a) (%char-foldcase c)))

    (define (folded who c)
      (if (char? c) (char-foldcase c) (%wrong-type who "a character" c)))

    (define-syntax define-folded-comparison
      (syntax-rules ()
        ((_ name related?)
         (define name
           (comparison (lambda (a b) (related? (folded 'name a) (folded 'name b))))))))

    ;; (char-ci=? char others ...): Whether all the characters are the same, ignoring case.
    (define-folded-comparison char-ci=? %char=?)

    ;; (char-ci<? char others ...): Whether each character comes before the next, ignoring case.
    (define-folded-comparison char-ci<? %char<?)

    ;; (char-ci>? char others ...): Whether each character comes after the next, ignoring case.
    (define-folded-comparison char-ci>? %char>?)

    ;; (char-ci<=? char others ...): Whether no character comes after the next, ignoring case.
    (define-folded-comparison char-ci<=? %char<=?)

    ;; (char-ci>=? char others ...): Whether no character comes before the next, ignoring case.
    (define-folded-comparison char-ci>=? %char>=?)))
