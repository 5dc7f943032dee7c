;; A failed SRFI 64 suite lets the program go on, and then exit with status 1.
(import (scheme base) (srfi 64))

(test-group "first"
  (test-equal "sum" 3 (+ 1 1))
  (test-group "inner" (test-assert (error "no luck:" 13))))
(test-group "second" (test-assert #t))
