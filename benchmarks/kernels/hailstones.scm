;; Finds the longest Collatz sequence that starts below a limit.
(import (scheme base) (scheme read) (scheme write))

(define (sequence-length start)
  (let next ((number start) (length 1))
    (cond ((= number 1) length)
          ((even? number) (next (quotient number 2) (+ length 1)))
          (else (next (+ (* 3 number) 1) (+ length 1))))))

(let ((limit (read)))
  (do ((start 1 (+ start 1))
       (longest 0 (max longest (sequence-length start))))
      ((= start limit) (write longest) (newline))))
