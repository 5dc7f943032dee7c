;;; Chez Scheme's settings for how much of a datum is printed, and its `write`, which obeys them.

(define-library (brolga internal chez abbreviation)
  (import (scheme base)
          (scheme case-lambda)
          (only (rename (scheme write) (write write-whole)) write-whole write-shared)
          (brolga internal arguments))
  (export print-level print-length print-graph write
          ;; For other libraries.
          abbreviated)
  (begin
    (define (limit-parameter who)
      (make-parameter #f (lambda (limit) (when limit (check-count who limit)) limit)))

    ;; (print-level [value]): The parameter that holds how many levels of lists and vectors are
    ;; printed, or #f for all.
    (define print-level (limit-parameter 'print-level))

    ;; (print-length [value]): The parameter that holds how many elements of a list or vector are
    ;; printed, or #f for all.
    (define print-length (limit-parameter 'print-length))

    ;; The parameter that tells `write` to label all shared structure, not only cycles.
    (define print-graph (make-parameter #f (lambda (wanted?) (and wanted? #t))))

    ;; Writes a datum as far as the settings allow.
    (define write
      (case-lambda
        ((datum) (write datum (current-output-port)))
        ((datum port)
         (if (print-graph)
             (write-shared (abbreviated datum) port)
             (write-whole (abbreviated datum) port)))))

    ;; A datum with `...` for whatever lies beyond the limits. One with a cycle that they do not
    ;; cut is left whole, and so gets its labels.
    (define (abbreviated datum)
      (let ((levels (print-level)) (width (print-length)))
        (if (or levels width)
            (call/cc (lambda (return) (cut datum levels width '() (lambda () (return datum)))))
            datum)))

    ;; `outer` holds the lists and vectors that the datum is inside.
    (define (cut datum levels width outer give-up)
      (define (cut-part part)
        (cut part (and levels (- levels 1)) width (cons datum outer) give-up))
      (define (cut-elements items)
        (let loop ((rest items) (count 0) (slower items) (kept '()))
          (cond ((null? rest) (reverse kept))
                ((not (pair? rest)) (append (reverse kept) (cut-part rest)))
                ((or (eqv? levels 0) (eqv? count width)) (reverse (cons '... kept)))
                ((and (not width) (eq? (cdr rest) slower)) (give-up))
                (else (loop (cdr rest) (+ count 1) (if (odd? count) (cdr slower) slower)
                            (cons (cut-part (car rest)) kept))))))
      (cond ((not (or (pair? datum) (vector? datum))) datum)
            ((and (not levels) (memq datum outer)) (give-up))
            ((pair? datum) (cut-elements datum))
            (else (list->vector (cut-elements (vector->list datum))))))))
