;;; Solves sudoku puzzles by backtracking, in a textbook's style: the board is a top-level
;;; variable, and searches leave their loops through `call/cc`.
(import (scheme base) (scheme read) (scheme write))

(define puzzle
  "..9748...7.........2.1.9.....7...24..64.1.59..98...3.....8.3.2.........6...2759..")

(define board (make-vector 81 0))

(define (cell row column) (vector-ref board (+ (* row 9) column)))

;; Each shift relabels the digits, which gives the search another course.
(define (set-up! shift)
  (do ((i 0 (+ i 1))) ((= i 81))
    (let ((digit (- (char->integer (string-ref puzzle i)) (char->integer #\0))))
      (vector-set! board i (if (> digit 0) (+ 1 (modulo (+ digit shift) 9)) 0)))))

(define (allowed? row column digit)
  (call/cc
   (lambda (return)
     (do ((i 0 (+ i 1))) ((= i 9))
       (when (or (= (cell row i) digit) (= (cell i column) digit)) (return #f)))
     (let ((top (* 3 (quotient row 3))) (left (* 3 (quotient column 3))))
       (do ((r top (+ r 1))) ((= r (+ top 3)) #t)
         (do ((c left (+ c 1))) ((= c (+ left 3)))
           (when (= (cell r c) digit) (return #f))))))))

(define (first-blank)
  (let loop ((i 0))
    (cond ((= i 81) #f)
          ((= (vector-ref board i) 0) i)
          (else (loop (+ i 1))))))

(define guesses 0)

(define (solve!)
  (let ((blank (first-blank)))
    (or (not blank)
        (let try ((digit 1))
          (cond ((> digit 9) (vector-set! board blank 0) #f)
                ((and (allowed? (quotient blank 9) (remainder blank 9) digit)
                      (begin (set! guesses (+ guesses 1))
                             (vector-set! board blank digit)
                             (solve!))))
                (else (try (+ digit 1))))))))

(do ((rounds (read) (- rounds 1))) ((= rounds 0))
  (set-up! rounds)
  (unless (solve!) (error "no solution")))
(write (list guesses (cell 0 0)))
(newline)
