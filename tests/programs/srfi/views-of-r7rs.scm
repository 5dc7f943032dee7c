;; The SRFIs that R7RS took in stand on their own, and their bindings are those of R7RS.
(import (only (scheme base) define quote list values newline guard error-object-message else
              list? read-char)
        (scheme write)
        (srfi 6) (srfi 9) (srfi 11) (srfi 16) (srfi 23) (srfi 39) (srfi 87) (srfi 98) (examples))

(define port (open-output-string))
(write 'text port)
(show (get-output-string port) (read-char (open-input-string "c")))

(define-record-type cell (make-cell content) cell? (content cell-content))
(show (cell-content (make-cell 1)))
(show (let-values (((a b) (values 1 2))) (let*-values (((a) b) ((b) a)) (list a b))))
(show ((case-lambda ((a) 'one) ((a b) 'two)) 1 2))
(show (guard (e (else (error-object-message e))) (error "reason")))

(define setting (make-parameter 1))
(show (parameterize ((setting 2)) (setting)))
(show (case 1 ((1) => list) (else 'no)) (case 2 ((1) 'no) (else => list)))
(show (get-environment-variable "BROLGA_NO_SUCH_VARIABLE") (list? (get-environment-variables)))
