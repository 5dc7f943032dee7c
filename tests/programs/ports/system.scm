; Clocks, the environment, features, and exit, which runs the outstanding after-thunks.
(import (scheme base) (scheme process-context) (scheme time) (examples))

(let ((start (current-jiffy)))
  (show (exact-integer? start) (<= start (current-jiffy)) (jiffies-per-second)))
(show (inexact? (current-second)) (> (current-second) 1.7e9))
(show (command-line))
(show (equal? (assoc "PATH" (get-environment-variables)) (cons "PATH" (get-environment-variable "PATH")))
      (get-environment-variable "no such variable") (get-environment-variable "")
      (get-environment-variable "a\x0;=b"))
(show (map (lambda (name) (and (memq name (features)) #t)) '(r7rs brolga full-unicode chibi)))

(write-string "on standard error\n" (current-error-port))
(dynamic-wind list
              (lambda () (dynamic-wind list
                                       (lambda () (guard (e (#t (show 'caught))) (exit 3)))
                                       (lambda () (show 'inner))))
              (lambda () (show 'outer)))
(show 'unreached)
