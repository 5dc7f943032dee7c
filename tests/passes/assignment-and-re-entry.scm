;; Re-entry must not undo an assignment, so this variable keeps its box.
;; emit: closure --only f
;; has: box
(define (f receiver)
  (let ((count 0))
    (call/cc receiver)
    (set! count (+ count 1))
    count))
(write (apply f (read)))
