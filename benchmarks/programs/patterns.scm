;;; Compiles regular expressions to closures that match by backtracking.
(import (scheme base) (scheme read) (scheme write))

(define seed 1)
(define (random-below bound)
  (set! seed (modulo (* seed 16807) 2147483647))
  (modulo seed bound))

;; A matcher takes a string and a position, and says whether the rest of the pattern matches there.
(define (compile-pattern pattern rest)
  (define (one wanted?)
    (lambda (text i)
      (and (< i (string-length text)) (wanted? (string-ref text i)) (rest text (+ i 1)))))
  (cond ((char? pattern) (one (lambda (c) (char=? c pattern))))
        ((string? pattern) (compile-pattern (cons 'sequence (string->list pattern)) rest))
        (else
         (case (car pattern)
           ((range) (one (lambda (c) (char<=? (cadr pattern) c (list-ref pattern 2)))))
           ((sequence)
            (let chain ((parts (cdr pattern)))
              (if (null? parts) rest (compile-pattern (car parts) (chain (cdr parts))))))
           ((either)
            (let ((choices (map (lambda (part) (compile-pattern part rest)) (cdr pattern))))
              (lambda (text i)
                (let try ((choices choices))
                  (and (pair? choices) (or ((car choices) text i) (try (cdr choices))))))))
           ((many)
            (letrec ((again (lambda (text i) (or (body text i) (rest text i))))
                     (body (compile-pattern (cadr pattern) (lambda (text i) (again text i)))))
              again))
           (else (error "unknown pattern" pattern))))))

(define patterns
  '((sequence "ab" (many (range #\a #\d)) "fe")
    (sequence (either "abc" "bad" "cafe" "face") (range #\c #\f))
    (sequence (many (either #\a "bc" "de")) #\f (many #\f) "ed")))

(define text
  (let ((text (make-string 100000)))
    (do ((i 0 (+ i 1))) ((= i (string-length text)) text)
      (string-set! text i (integer->char (+ 97 (random-below 6)))))))

(define (count-matches pattern)
  (let ((matches? (compile-pattern pattern (lambda (text i) #t))))
    (do ((i 0 (+ i 1)) (count 0 (if (matches? text i) (+ count 1) count)))
        ((= i (string-length text)) count))))

(write (do ((rounds (read) (- rounds 1)) (total 0 (apply + total (map count-matches patterns))))
           ((= rounds 0) total)))
(newline)
