;; Each family of SRFI 141 on every mixture of signs, on halves, and beyond fixnums.
(import (scheme base) (srfi 141) (only (scheme division) round/) (examples))

(define (table name both quotient remainder)
  (define (results n d)
    (let-values (((q r) (both n d)))
      (if (and (eqv? q (quotient n d)) (eqv? r (remainder n d))) (list q r) 'inconsistent)))
  (apply report name (map results '(7 -7 7 -7 5 -5 6 8 7.0) '(2 2 -2 -2 2 -2 3 -3 -2)))
  (report name (results (+ (expt 10 20) 5) -10) (results (- (expt 2 60)) -1)))

(table "floor" floor/ floor-quotient floor-remainder)
(table "ceiling" ceiling/ ceiling-quotient ceiling-remainder)
(table "truncate" truncate/ truncate-quotient truncate-remainder)
(table "round" round/ round-quotient round-remainder)
(table "euclidean" euclidean/ euclidean-quotient euclidean-remainder)
(table "balanced" balanced/ balanced-quotient balanced-remainder)

(examples (round/ 1 0) (ceiling-quotient 1/2 1) (balanced-remainder 1 'two))
