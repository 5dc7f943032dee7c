;; Transformers use the user's libraries, whose state lasts for the whole expansion and no longer.
(import (scheme base) (brolga syntax) (counting forms) (counting state) (tools names) (examples))

(define-numbered first)
(define-numbered second)
(define-syntax number-here (lambda (form) (next-number)))
(define (private) 'mine)
(report "one instance" (list first-number second-number (number-here)))
(report "while expanding" (let* ((a (take-ticket)) (b (take-ticket))) (list (min a b) (max a b))))
(report "while running" (ticket!))
