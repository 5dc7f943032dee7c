;; A continuation that runs top-level definitions again makes new record types and new values,
;; however indirectly it was captured.
(import (scheme base) (examples))

(define-record-type before (make-before) before?)
(define again #f)
(define kept '())

(define tools (vector (lambda () (call/cc (lambda (k) (set! again k) 1)))))
(define (use-tool) ((vector-ref tools 0)))
(define step (use-tool))

(define-record-type after (make-after x) after? (x after-x))
(define inner (let () (define-record-type local (make) is?) (cons make is?)))
(define (total n) (do ((i 0 (+ i 1)) (sum 0 (+ sum step))) ((= i n) sum)))

(set! kept (cons (list (make-before) (make-after step) ((car inner))) kept))
(report "total" (total 3))
(if (null? (cdr kept)) (again 2.5))

(report "type made before the capture" (map (lambda (row) (before? (car row))) kept))
(report "type made after it" (map (lambda (row) (after? (cadr row))) kept))
(report "type made in a definition" (map (lambda (row) ((cdr inner) (list-ref row 2))) kept))
(report "field of an old record"
        (guard (problem ((error-object? problem) 'refused)) (after-x (cadr (cadr kept)))))
