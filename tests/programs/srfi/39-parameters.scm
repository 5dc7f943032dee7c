; Calling a parameter with an argument changes the binding in force, and no other.
(import (scheme base) (scheme write) (srfi 39))

(define p (make-parameter 1 -))
(p 2)
(write (p))
(write (parameterize ((p 3)) (p 4) (p)))
(write (p))
(newline)
