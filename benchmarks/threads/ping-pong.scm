;;; Two threads wake each other as many times as the input says, each by unlocking the mutex that
;;; the other waits for.

(import (scheme base) (scheme read) (scheme write) (srfi 18))

(define (play own other count)
  (do ((turns 0 (+ turns 1))) ((= turns count) turns)
    (mutex-lock! own)
    (mutex-unlock! other)))

(let ((each (quotient (read) 2))
      (ping (make-mutex))
      (pong (make-mutex)))
  (mutex-lock! pong)
  (let* ((other (thread-start! (make-thread (lambda () (play pong ping each)))))
         (own (play ping pong each)))
    (display (+ own (thread-join! other)))
    (newline)))
