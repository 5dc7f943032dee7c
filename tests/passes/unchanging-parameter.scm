;; A variable that a loop passes round unchanged is no parameter of it.
;; needs: parameters
;; emit: opt --only f
;; has: cons(tag,
(define (f items tag)
  (let loop ((rest items) (mark tag) (done '()))
    (if (pair? rest) (loop (cdr rest) mark (cons mark done)) done)))
(write (apply f (read)))
