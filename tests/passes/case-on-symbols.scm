;; `case` becomes one switch.
;; needs: switches
;; emit: closure --only f
;; has: switch
(define (f day) (case day ((mon) 1) ((tue) 2) ((wed) 3) ((thu) 4) ((fri sat) 5) (else 0)))
(write (apply f (read)))
