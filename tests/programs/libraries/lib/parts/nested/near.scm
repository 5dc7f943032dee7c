(define near 'beside-the-declarations)
(include "../deep.scm")
