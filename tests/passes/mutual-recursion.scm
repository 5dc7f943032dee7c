;; Procedures that only tail-call each other become one loop.
;; needs: contify
;; emit: closure --only f
;; has: loop k
;; lacks: call
(define (f items)
  (define (even-length? rest) (if (pair? rest) (odd-length? (cdr rest)) #t))
  (define (odd-length? rest) (if (pair? rest) (even-length? (cdr rest)) #f))
  (even-length? items))
(write (apply f (read)))
