;;; Printing data.

(define-library (scheme write)
  (import (brolga internal ports))
  (export display write write-shared write-simple))
