;; A loop on unknown numbers gets a copy for fixnums.
;; needs: version
;; emit: closure --only f
;; has: fixnum.+
(define (f items sum) (if (pair? items) (f (cdr items) (+ sum (car items))) sum))
(write (apply f (read)))
