;; A symbol before the message names the culprit, as in R6RS.
(import (scheme base))

(error 'withdraw "insufficient funds" 100)
