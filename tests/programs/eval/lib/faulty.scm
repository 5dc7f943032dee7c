(define before-the-fault 1)
(if)
(define after-the-fault 2)
