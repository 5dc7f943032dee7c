;;; Lists the most frequent words in some files, or in standard input.
;;;
;;;     brolga build examples/word-count/frequent.scm
;;;     ./frequent -n 5 README.md

(import (scheme base)
        (scheme file)
        (scheme process-context)
        (text chart)
        (text tally)
        (text words))

(define (fail status . parts)
  (write-string (apply string-append "frequent: " parts) (current-error-port))
  (newline (current-error-port))
  (exit status))

(define (count-words! tally port)
  (for-each-word (lambda (word) (tally-add! tally word)) port))

(define (count-file! tally name)
  (guard (error ((file-error? error) (fail 1 "cannot read " name)))
    (call-with-input-file name (lambda (port) (count-words! tally port)))))

(define (report how-many files)
  (let ((tally (make-tally)))
    (if (null? files)
        (count-words! tally (current-input-port))
        (for-each (lambda (name) (count-file! tally name)) files))
    (write-chart (tally-top tally how-many))))

(let parse ((words (cdr (command-line))) (how-many 10))
  (cond ((not (and (pair? words) (string=? (car words) "-n")))
         (report how-many words))
        ((let ((n (and (pair? (cdr words)) (string->number (cadr words)))))
           (and (exact-integer? n) (positive? n) n))
         => (lambda (n) (parse (cddr words) n)))
        (else (fail 2 "usage: frequent [-n COUNT] [FILE...]"))))
