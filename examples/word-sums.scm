;;; Solves puzzles such as SEND + MORE = MONEY, in which each letter stands for a different digit.
;;; The solver is written as if it always guessed right; continuations take back its wrong guesses.
;;;
;;;     brolga examples/word-sums.scm SEND MORE MONEY

(import (scheme base) (scheme process-context) (scheme write)
        (only (srfi 1) any drop-right filter-map iota last remove))

;;; Backtracking

;; Returns to the latest choice that has options left.
(define backtrack #f)

;; Returns each option in turn: once now, and again each time that the search backtracks to here.
(define (choose options)
  (let ((earlier backtrack))
    (call/cc
     (lambda (return)
       (for-each (lambda (option)
                   (call/cc (lambda (try-next)
                              (set! backtrack (lambda () (try-next #f)))
                              (return option))))
                 options)
       (earlier)))))

(define (require condition)
  (unless condition (backtrack)))

;; Lists every value that `search` can return.
(define (all-results search)
  (let ((results '()))
    (call/cc (lambda (finish)
               (set! backtrack (lambda () (finish #f)))
               (let ((result (search)))
                 (set! results (cons result results))
                 (backtrack))))
    (reverse results)))

;;; The puzzle. A key is a list that pairs letters with digits.

(define (digit-of letter key) (cdr (assv letter key)))

;; Counting from the right; #f past the word's start.
(define (letter-at word column)
  (and (< column (string-length word))
       (string-ref word (- (string-length word) column 1))))

;; Adds up as one does on paper, choosing a letter's digit when a column first needs it.
(define (solve terms total)
  (define words (cons total terms))
  (define (leads? letter)
    (any (lambda (word) (and (> (string-length word) 1) (char=? letter (string-ref word 0)))) words))
  (define (extend key letters)
    (cond ((null? letters) key)
          ((assv (car letters) key) (extend key (cdr letters)))
          (else (let* ((taken (map cdr key))
                       (digit (choose (remove (lambda (digit) (memv digit taken)) (iota 10)))))
                  (require (not (and (= digit 0) (leads? (car letters)))))
                  (extend (cons (cons (car letters) digit) key) (cdr letters))))))
  (let add ((column 0) (carry 0) (key '()))
    (define (letters words) (filter-map (lambda (word) (letter-at word column)) words))
    (if (null? (letters words))
        (begin (require (= carry 0)) key)
        (let* ((key (extend key (letters words)))
               (sum-of (lambda (words)
                         (apply + (map (lambda (letter) (digit-of letter key)) (letters words)))))
               (sum (+ carry (sum-of terms))))
          (require (= (remainder sum 10) (sum-of (list total))))
          (add (+ column 1) (quotient sum 10) key)))))

(define (show-solution terms total key)
  (define (show word) (string-for-each (lambda (letter) (display (digit-of letter key))) word))
  (show (car terms))
  (for-each (lambda (term) (display " + ") (show term)) (cdr terms))
  (display " = ")
  (show total)
  (newline))

(let ((words (cdr (command-line))))
  (when (< (length words) 3)
    (write-string "usage: word-sums TERM TERM... TOTAL\n" (current-error-port))
    (exit 2))
  (let* ((terms (drop-right words 1))
         (total (last words))
         (keys (all-results (lambda () (solve terms total)))))
    (for-each (lambda (key) (show-solution terms total key)) keys)
    (when (null? keys)
      (write-string "no solution\n")
      (exit 1))))
