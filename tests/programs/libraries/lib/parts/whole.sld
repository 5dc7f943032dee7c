(define-library (parts whole)
  (include-library-declarations "nested/declarations.scm")
  (cond-expand
   ((and r7rs (not no-such-feature) (library (versions 2))) (import (versions 2)) (export version))
   (else (import (no such library))))
  (cond-expand ((library (no such library)) (export nothing)) (else))
  (include-ci "shouting.scm"))
