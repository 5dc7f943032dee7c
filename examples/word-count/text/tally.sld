;;; Counts how often each string is seen.

(define-library (text tally)
  (import (scheme base)
          (only (srfi 1) take)
          (only (srfi 69) make-hash-table hash-table-update!/default hash-table->alist)
          (only (srfi 132) list-sort))
  (export make-tally tally-add! tally-top)
  (begin
    (define (make-tally) (make-hash-table string=?))

    (define (tally-add! tally key)
      (hash-table-update!/default tally key (lambda (count) (+ count 1)) 0))

    (define (ranks-before? a b)
      (if (= (cdr a) (cdr b))
          (string<? (car a) (car b))
          (> (cdr a) (cdr b))))

    ;; The commonest strings, each paired with its count. Ties are in alphabetical order.
    (define (tally-top tally how-many)
      (let ((ranked (list-sort ranks-before? (hash-table->alist tally))))
        (take ranked (min how-many (length ranked)))))))
