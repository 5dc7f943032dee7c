;; Every kind of library declaration. `include` is relative to the file that it is written in.
(import (scheme base) (parts whole) (examples))

(show near deep loud version)
(show (let () (include "lib/parts/deep.scm") (list deep)))
(show (cond-expand ((library (scheme base)) 'yes) (else 'no))
      (cond-expand ((library (shapes log)) 'found-but-not-run) (else 'no))
      (cond-expand ((library (brolga internal primitives)) 'yes) (else 'hidden))
      (cond-expand ((or) 'or) ((and) 'and))
      (cond-expand ((and brolga srfi-1 full-unicode) 'brolga) (else 'other)))
(cond-expand (r7rs (define chosen 1) (define also 2)))
(show chosen also)

;; `include-ci` in a body folds names too.
(show (let () (include-ci "lib/parts/shouting.scm") loud))
