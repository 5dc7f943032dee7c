;; A parameter's converter runs once per new value and never when an old value is restored.
(import (scheme base) (examples))

(define conversions 0)
(define boxed
  (make-parameter 'start (lambda (v) (set! conversions (+ conversions 1)) (list v))))
(define (state) (list (boxed) conversions))

(show (state))
(show (parameterize ((boxed 'a)) (state)))
(show (state))
(show (parameterize ((boxed 'b))
        (let* ((inner (parameterize ((boxed (boxed))) (boxed)))
               (outer (boxed)))
          (list inner outer))))
(show (call/cc (lambda (k) (parameterize ((boxed 'c)) (k (boxed))))))
(show (guard (e (#t (list e (boxed)))) (parameterize ((boxed 'd)) (raise (boxed)))))
(show (state))

(show (let ((back #f) (seen '()))
        (parameterize ((boxed 'e))
          (call/cc (lambda (k) (set! back k)))
          (set! seen (cons (boxed) seen)))
        (set! seen (cons (boxed) seen))
        (if (< (length seen) 6) (back #f) (reverse seen))))
(show (state))
