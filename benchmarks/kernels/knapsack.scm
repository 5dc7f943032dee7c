;; Solves a knapsack problem by dynamic programming, on a vector of small integers.
(import (scheme base) (scheme read) (scheme write))

(define (consider! best weight worth)
  (do ((room (- (vector-length best) 1) (- room 1))) ((< room weight))
    (vector-set! best room
                 (max (vector-ref best room) (+ (vector-ref best (- room weight)) worth)))))

(let* ((capacity (read)) (items (read)) (best (make-vector (+ capacity 1) 0)))
  (do ((item 0 (+ item 1))) ((= item items))
    (consider! best (+ 1 (modulo (* item 7919) 613)) (modulo (* item 104729) 1009)))
  (write (vector-ref best capacity))
  (newline))
