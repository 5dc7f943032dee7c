;; The count that guards a standard procedure against circular lists needs no checks of its own.
;; needs: types
;; emit: closure --only f
;; has: fixnum.+(steps
;; lacks: fits.
(define (f key entries) (assq key entries))
(write (apply f (read)))
