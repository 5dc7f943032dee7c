;; Anything can be raised, and the report shows it.
(import (scheme base))

(raise (list 'custom "object" 42))
