;; A continuation that is only passed to the calls that it waits for copies no frames.
;; needs: marks
;; emit: closure --all
;; has: = mark()
;; lacks: call capture
(define (search tree found)
  (cond ((pair? tree) (search (car tree) found) (search (cdr tree) found))
        ((symbol? tree) (found tree))))
(write (call/cc (lambda (found) (search (read) found) #f)))
