;;; The hashes of strings. SRFIs 13, 69, 125 and 128 share them, so importing several is
;;; no conflict.

(define-library (brolga internal text hash)
  (import (brolga internal primitives)
          (brolga internal arguments)
          (only (brolga internal text standard) string-end))
  (export string-hash string-ci-hash bounded-hash)
  (begin
    ;; A bound of zero stands for no bound.
    (define (bounded-hash who hash bound)
      (unless (and (exact-integer? bound) (%>= bound 0))
        (%wrong-type who "a non-negative exact integer" bound))
      (if (eq? bound 0) hash (modulo hash bound)))

    (define-syntax define-hash
      (syntax-rules ()
        ((_ (name s) hash)
         (define name
           (case-lambda
             ((s) (check 'name string? "a string" s) hash)
             ((s bound) (bounded-hash 'name (name s) bound))
             ((s bound start) (name s bound start (string-end s)))
             ((s bound start end)
              (%check-part 'name s start end)
              (name (substring s start end) bound)))))))

    ;; (string-hash string [bound] [start] [end]): A hash of the string, or of a part of it, that is
    ;; below the bound if one is given.
    (define-hash (string-hash s) (%string-hash s))

    ;; (string-ci-hash string [bound] [start] [end]): Like `string-hash`, but ignoring case.
    (define-hash (string-ci-hash s) (%string-hash (string-foldcase s)))))
