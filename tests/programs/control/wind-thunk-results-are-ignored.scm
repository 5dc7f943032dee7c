;; Results of dynamic-wind's before and after thunks never disturb a return, a jump or a raise in
;; progress.
(import (scheme base) (examples))

(define trail '())
(define (note x) (set! trail (cons x trail)))
(define (with-trail value)
  (let ((steps (reverse trail)))
    (set! trail '())
    (list value steps)))
(define-syntax follow
  (syntax-rules () ((_ expression) (show-as with-trail expression))))
(define (wind in out result body)
  (dynamic-wind (lambda () (note in) (result)) body (lambda () (note out) (result))))
(define (catching thunk)
  (guard (e ((error-object? e) (cons (error-object-message e) (error-object-irritants e)))
            (#t e))
    (thunk)))
(define (one) 'noise)
(define (handled) (catching (lambda () (raise 'private))))

(follow (wind 'a+ 'a- one (lambda () 'returned)))
(follow (catching (lambda () (wind 'a+ 'a- one (lambda () (error "original" 1 2))))))
(follow (catching (lambda ()
                    (wind 'a+ 'a- one (lambda () (wind 'b+ 'b- list (lambda () (raise 'deep))))))))

;; The thunks raise and handle an exception of their own.
(follow (catching (lambda () (wind 'a+ 'a- handled (lambda () (raise 'public))))))
(follow (call/cc (lambda (k) (wind 'a+ 'a- handled (lambda () (k 'left))))))

;; Jumping between siblings leaves the shared outer extent alone.
(follow
 (let ((back #f) (jumped #f))
   (wind 'outer+ 'outer- one
         (lambda ()
           (note (wind 'a+ 'a- one
                       (lambda () (call/cc (lambda (k) (set! back k) 'first)))))
           (wind 'b+ 'b- one
                 (lambda () (if jumped 'done (begin (set! jumped #t) (back 'second)))))))))
