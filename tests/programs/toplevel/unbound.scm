;; With no import, a name that is not defined is an error only if it is reached.
(define (exercise) (your-answer-here 1))
(define (attempt thunk) (display (guard (e ((error-object? e) 'error)) (thunk))) (newline))

(attempt (lambda () (if #f (exercise) 'skipped)))
(attempt exercise)
(define (peek) soon)
(attempt peek)
(define soon 'defined)
(attempt peek)
(attempt (lambda () (set! nowhere 1) 'assigned))
(exercise)
