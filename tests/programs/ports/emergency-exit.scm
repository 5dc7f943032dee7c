; emergency-exit flushes output but runs no after-thunk. #f stands for failure.
(import (scheme base) (scheme process-context) (scheme write))

(dynamic-wind list
              (lambda () (display "kept\n") (emergency-exit #f))
              (lambda () (display "after\n")))
