(define-library (shapes log)
  (import (scheme base) (scheme write))
  (export note! notes (rename latest last-note))
  (begin
    (define notes '())
    (define (note! what) (set! notes (cons what notes)))
    (define (latest) (car notes))
    (display "log starts\n")))
