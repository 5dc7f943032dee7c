;; A counted loop finds its row and checks all its indices before it starts.
;; needs: version
;; emit: closure --only f
;; has: below.vector-length(rows
;; has: unchecked vector-ref
(define (f rows row offset count)
  (do ((i 0 (+ i 1))
       (sum 0 (+ sum (vector-ref (vector-ref rows row) (+ i offset)))))
      ((= i count) sum)))
(write (apply f (read)))
