;; A continuation captured on the way would see pairs change, so this stays a recursion.
;; emit: closure --only copy
;; has: call copy
;; lacks: set-cdr!
(define (copy items) (if (pair? items) (cons (call/cc (car items)) (copy (cdr items))) '()))
(write (apply copy (read)))
