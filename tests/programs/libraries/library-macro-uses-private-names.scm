;; An exported macro reaches its library's unexported macros, procedures and variables.
(import (scheme base) (tally core) (examples))

(show (counted 1))
(show (counted (counted 2)))
(show (count-so-far))

;; The program's own uses of the same names stay separate.
(define hits 100)
(define (wrap x) 'program-wrap)
(define-syntax after-bump (syntax-rules () ((_ e) 'program-macro)))
(show (counted hits))
(show (wrap 0) (after-bump 0))
(show (let ((bump! 'local) (list vector)) (counted bump!)))

(define-counted-op counted-sum +)
(show (let ((seen 30)) (counted-sum seen hits)))
(show hits (count-so-far))
