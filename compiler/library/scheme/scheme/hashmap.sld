;;; Persistent hash maps: (srfi 146 hash), under its name in R7RS-large.

(define-library (scheme hashmap)
  (re-export (srfi 146 hash)))
