;;; The fixnum procedures on which R6RS and SRFI 143 agree. A result that is no fixnum is an error.

(define-library (brolga internal machine-numbers fixnums)
  (import (brolga internal primitives)
          (brolga internal arguments)
          (brolga internal comparison)
          (only (brolga internal numbers standard) folding)
          (only (srfi 151) bit-field))
  (export fixnum? fx=? fx<? fx>? fx<=? fx>=? fxzero? fxpositive? fxnegative? fxodd? fxeven?
          fxmax fxmin fx+ fx- fx* fx+/carry fx-/carry fx*/carry fxnot fxand fxior fxxor fxif
          fxlength fxbit-field fxarithmetic-shift fxarithmetic-shift-left fxarithmetic-shift-right
          fx-width fx-greatest fx-least
          ;; For the other standard libraries.
          check-fixnums check-bit-index check-field fixnum-result lowest-set-bit bit-at with-bit)
  (begin
    (define-syntax check-fixnums
      (syntax-rules ()
        ((_ who variable ...)
         (begin (check who %fixnum? "a small exact integer" variable) ...))))

    (define (fixnum-result who integer)
      (if (%fixnum? integer) integer (%fixnum-overflow who integer)))

    ;; How many bits a fixnum has, counting its sign.
    (define fx-width 61)

    ;; The greatest fixnum.
    (define fx-greatest 1152921504606846975)

    ;; The least fixnum.
    (define fx-least -1152921504606846976)

    ;; Whether the object is an exact integer that is small enough to need no memory of its own.
    (define-integrated fixnum? %fixnum? (lambda (object) (%fixnum? object)))

    ;;; Comparisons

    ;; (fx=? fixnum others ...): Whether the fixnums are all equal.
    (define-integrated fx=? %fx=? (comparison %fx=?))

    ;; (fx<? fixnum others ...): Whether each fixnum is less than the next.
    (define-integrated fx<? %fx<? (comparison %fx<?))

    ;; (fx>? fixnum others ...): Whether each fixnum is greater than the next.
    (define-integrated fx>? %fx>? (comparison %fx>?))

    ;; (fx<=? fixnum others ...): Whether each fixnum is at most the next.
    (define-integrated fx<=? %fx<=? (comparison %fx<=?))

    ;; (fx>=? fixnum others ...): Whether each fixnum is at least the next.
    (define-integrated fx>=? %fx>=? (comparison %fx>=?))

    ;; Whether the fixnum is zero.
    (define-integrated fxzero? %fxzero? (lambda (fixnum) (%fxzero? fixnum)))

    ;; Whether the fixnum is above zero.
    (define-integrated fxpositive? %fxpositive? (lambda (fixnum) (%fxpositive? fixnum)))

    ;; Whether the fixnum is below zero.
    (define-integrated fxnegative? %fxnegative? (lambda (fixnum) (%fxnegative? fixnum)))

    ;; Whether the fixnum is odd.
    (define-integrated fxodd? %fxodd? (lambda (fixnum) (%fxodd? fixnum)))

    ;; Whether the fixnum is even.
    (define-integrated fxeven? %fxeven? (lambda (fixnum) (%fxeven? fixnum)))

    (define (greater a b)
      (check-fixnums 'fxmax a b)
      (if (%< a b) b a))

    (define (lesser a b)
      (check-fixnums 'fxmin a b)
      (if (%< b a) b a))

    ;; (fxmax fixnum others ...): The greatest of one or more fixnums.
    (define fxmax (folding greater ((fixnum) (greater fixnum fixnum))))

    ;; (fxmin fixnum others ...): The least of one or more fixnums.
    (define fxmin (folding lesser ((fixnum) (lesser fixnum fixnum))))

    ;;; Arithmetic

    ;; (fx+ fixnum ...): The sum of the fixnums.
    (define-integrated fx+ (fold %fx+) (folding %fx+ (() 0) ((fixnum) (%fx+ fixnum 0))))

    ;; (fx- fixnum others ...): The first fixnum less the others, or the negation of a single one.
    (define-integrated fx- (fold %fx-) (folding %fx- ((fixnum) (%fx- 0 fixnum))))

    ;; (fx* fixnum ...): The product of the fixnums.
    (define-integrated fx* (fold %fx*) (folding %fx* (() 1) ((fixnum) (%fx* fixnum 1))))

    (define (with-carry integer)
      (if (%fixnum? integer) (%values integer 0) (rarely (split-off-carry integer))))

    (define (split-off-carry integer)
      (let ((carry (arithmetic-shift (%- integer fx-least) (%negate fx-width))))
        (%values (%- integer (arithmetic-shift carry fx-width)) carry)))

    ;; (fx+/carry a b char): Two fixnums: the low bits of a + b + c, and what is carried out of
    ;; them.
    (define (fx+/carry a b c)
      (check-fixnums 'fx+/carry a b c)
      (with-carry (%+ (%+ a b) c)))

    ;; (fx-/carry a b char): Two fixnums: the low bits of a - b - c, and what is carried out of
    ;; them.
    (define (fx-/carry a b c)
      (check-fixnums 'fx-/carry a b c)
      (with-carry (%- (%- a b) c)))

    ;; (fx*/carry a b char): Two fixnums: the low bits of a * b + c, and what is carried out of
    ;; them.
    (define (fx*/carry a b c)
      (check-fixnums 'fx*/carry a b c)
      (with-carry (%+ (%* a b) c)))

    ;;; Bits

    ;; The fixnum with every bit flipped.
    (define-integrated fxnot %fxnot (lambda (fixnum) (%fxnot fixnum)))

    ;; (fxand fixnum ...): The bits that are set in all the fixnums.
    (define-integrated fxand (fold %fxand) (folding %fxand (() -1) ((fixnum) (%fxand fixnum -1))))

    ;; (fxior fixnum ...): The bits that are set in any of the fixnums.
    (define-integrated fxior (fold %fxior) (folding %fxior (() 0) ((fixnum) (%fxior fixnum 0))))

    ;; (fxxor fixnum ...): The bits that are set in an odd number of the fixnums.
    (define-integrated fxxor (fold %fxxor) (folding %fxxor (() 0) ((fixnum) (%fxxor fixnum 0))))

    ;; Takes each bit from `if-set` where the mask has a one, and otherwise from `if-clear`.
    (define (fxif mask if-set if-clear)
      (check-fixnums 'fxif mask if-set if-clear)
      (%bitwise-xor if-clear (%bitwise-and mask (%bitwise-xor if-set if-clear))))

    ;; How many bits the fixnum needs, not counting its sign.
    (define (fxlength fixnum)
      (check-fixnums 'fxlength fixnum)
      (integer-length fixnum))

    ;; Shifts a fixnum left by `count` bits, or right if that is negative.
    (define-integrated fxarithmetic-shift %fxarithmetic-shift
      (lambda (fixnum count) (%fxarithmetic-shift fixnum count)))

    ;; Shifts a fixnum left by `count` bits.
    (define-integrated fxarithmetic-shift-left %fxarithmetic-shift-left
      (lambda (fixnum count) (%fxarithmetic-shift-left fixnum count)))

    ;; Shifts a fixnum right by `count` bits, keeping its sign.
    (define-integrated fxarithmetic-shift-right %fxarithmetic-shift-right
      (lambda (fixnum count) (%fxarithmetic-shift-right fixnum count)))

    (define (check-bit-index who index) (check-index who index 0 fx-width))

    (define (check-field who start end)
      (check-index who start 0 (%+ fx-width 1))
      (check-index who end start (%+ fx-width 1)))

    ;; The bits of a fixnum from `start` up to but excluding `end`, moved down to bit zero.
    (define (fxbit-field fixnum start end)
      (check-fixnums 'fxbit-field fixnum)
      (check-field 'fxbit-field start end)
      (if (%< end fx-width)
          (%fxarithmetic-shift-right (%fxand fixnum (%fxnot (%fxarithmetic-shift-left -1 end)))
                                     start)
          (rarely (fixnum-result 'fxbit-field (bit-field fixnum start end)))))

    (define (lowest-set-bit fixnum)
      (cond ((eq? fixnum 0) -1)
            ((eq? fixnum fx-least) (%- fx-width 1))
            (else (integer-length (%fxand (%fx- fixnum 1) (%fxnot fixnum))))))

    (define (bit-at fixnum index)
      (if (%< index fx-width) (odd? (%fxarithmetic-shift-right fixnum index)) (negative? fixnum)))

    ;; The highest bit is the sign.
    (define (with-bit fixnum index set?)
      (let ((bit (if (%< index (%- fx-width 1)) (%fxarithmetic-shift-left 1 index) fx-least)))
        (if set? (%fxior fixnum bit) (%fxand fixnum (%fxnot bit)))))))
