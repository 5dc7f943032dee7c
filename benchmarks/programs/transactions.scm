;;; Applies transfers under guard, dynamic-wind and parameterize; some of them raise.
(import (scheme base) (scheme read) (scheme write))

(define seed 1)
(define (random-below bound)
  (set! seed (modulo (* seed 16807) 2147483647))
  (modulo seed bound))

(define-record-type <overdrawn> (overdrawn shortfall) overdrawn? (shortfall overdrawn-shortfall))

(define balances (make-vector 100 1000))
(define fee (make-parameter 0))
(define open-transactions 0)

(define (withdraw! account amount)
  (let ((left (- (vector-ref balances account) amount (fee))))
    (when (negative? left) (raise (overdrawn (- left))))
    (vector-set! balances account left)))

(define (transfer! from to amount)
  (when (= from to) (error "same account" from))
  (dynamic-wind
   (lambda () (set! open-transactions (+ open-transactions 1)))
   (lambda ()
     (withdraw! from amount)
     (vector-set! balances to (+ (vector-ref balances to) amount (fee))))
   (lambda () (set! open-transactions (- open-transactions 1)))))

(let loop ((left (read)) (shortfall 0) (mistakes 0))
  (if (= left 0)
      (write (list shortfall mistakes open-transactions))
      (let* ((from (random-below 100))
             (to (random-below 100))
             (outcome (guard (problem ((overdrawn? problem) (overdrawn-shortfall problem))
                                      ((error-object? problem) #f))
                        (parameterize ((fee (modulo left 3)))
                          (transfer! from to (random-below 300))
                          0))))
        (loop (- left 1) (+ shortfall (or outcome 0)) (if outcome mistakes (+ mistakes 1))))))
(newline)
