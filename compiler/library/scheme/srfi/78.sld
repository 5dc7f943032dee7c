;;; SRFI 78: lightweight testing.

(define-library (srfi 78)
  (import (scheme base)
          (scheme write)
          (only (brolga internal primitives) %wrong-type)
          (only (brolga internal arguments) check-procedure check-count)
          (only (brolga internal comprehensions loops) accumulate))
  (export check check-ec check-report check-set-mode! check-reset! check-passed?)
  (begin
    ;; `expression` is the source of a check, and `cases` the number of times that it ran.
    (define-record-type %outcome
      (outcome expression actual expected passed? cases)
      #f
      (expression outcome-expression)
      (actual outcome-actual)
      (expected outcome-expected)
      (passed? outcome-passed?)
      (cases outcome-cases))

    (define-record-type %tally
      (make-tally mode passes failures first-failure)
      #f
      (mode tally-mode set-mode!)
      (passes tally-passes set-passes!)
      (failures tally-failures set-failures!)
      (first-failure tally-first-failure set-first-failure!))

    (define tally (make-tally 'report 0 0 #f))

    (define (checking?) (not (eq? (tally-mode tally) 'off)))
    (define (reporting-failures?) (memq (tally-mode tally) '(report-failed report)))

    ;;; Checks

    ;; (check expression => expected) (check expression (=> same?) expected): Compares the two by
    ;; `equal?` or by `same?`, and counts and reports the outcome.
    (define-syntax check
      (syntax-rules (=>)
        ((_ expression => expected) (check expression (=> equal?) expected))
        ((_ expression (=> same?) expected)
         (when (checking?)
           (record! (compare 'check same? expected expression 'expression 1))))))

    ;; (check-ec qualifier ... expression => expected [(variable ...)]): One check that runs in each
    ;; round of the qualifiers of SRFI 42, until it fails. The report of a failure shows the
    ;; variables' values. As in `check`, `(=> same?)` may replace `=>`.
    (define-syntax check-ec
      (syntax-rules (=>)
        ((_ qualifier ... expression => expected (variable ...))
         (check-ec qualifier ... expression (=> equal?) expected (variable ...)))
        ((_ qualifier ... expression (=> same?) expected (variable ...))
         (when (checking?)
           (record-rounds!
            'expression
            (accumulate (latest no-rounds (not (outcome-passed? latest))) (qualifier ...)
              (compare 'check-ec same? expected expression
                       (list 'let (list (list 'variable variable) ...) 'expression)
                       (+ (outcome-cases latest) 1))))))
        ((_ qualifier ... expression => expected)
         (check-ec qualifier ... expression (=> equal?) expected ()))
        ((_ qualifier ... expression (=> same?) expected)
         (check-ec qualifier ... expression (=> same?) expected ()))))

    (define no-rounds (outcome #f #f #f #t 0))

    ;; Arguments are evaluated from left to right, which is the order that the SRFI asks for.
    (define (compare who same? expected actual source cases)
      (check-procedure who same?)
      (outcome source actual expected (same? actual expected) cases))

    (define (record-rounds! expression latest)
      (record! (if (outcome-passed? latest)
                   (outcome expression (outcome-actual latest) #f #t (outcome-cases latest))
                   latest)))

    (define (record! result)
      (cond ((outcome-passed? result)
             (set-passes! tally (+ (tally-passes tally) 1))
             (when (eq? (tally-mode tally) 'report) (show result)))
            (else
             (set-failures! tally (+ (tally-failures tally) 1))
             (unless (tally-first-failure tally) (set-first-failure! tally result))
             (when (reporting-failures?) (show result)))))

    ;;; Reports

    (define (say . parts) (for-each display parts))

    (define (show result)
      (newline)
      (write (outcome-expression result))
      (say " => ")
      (write (outcome-actual result))
      (cond ((not (outcome-passed? result))
             (say " ; *** failed ***\n ; expected result: ")
             (write (outcome-expected result)))
            ((= (outcome-cases result) 1) (say " ; correct"))
            (else (say " ; correct (" (outcome-cases result) " cases checked)")))
      (newline))

    ;; Prints how many checks have passed and failed, and the first failure, as the mode allows.
    (define (check-report)
      (when (checking?)
        (say "\n; *** checks *** : " (tally-passes tally) " correct, "
             (tally-failures tally) " failed.")
        (cond ((and (tally-first-failure tally) (reporting-failures?))
               (say " First failed example:\n")
               (show (tally-first-failure tally)))
              (else (newline)))))

    ;; Sets how much is done: `off` runs no checks, `summary` prints only in `check-report`,
    ;; `report-failed` also prints failures, and `report`, the default, prints every outcome.
    (define (check-set-mode! mode)
      (unless (memq mode '(off summary report-failed report))
        (%wrong-type 'check-set-mode! "off, summary, report-failed or report" mode))
      (set-mode! tally mode))

    ;; Forgets the checks that have run.
    (define (check-reset!)
      (set-passes! tally 0)
      (set-failures! tally 0)
      (set-first-failure! tally #f))

    ;; Whether exactly `count` checks have run, and all have passed.
    (define (check-passed? count)
      (check-count 'check-passed? count)
      (and (= (tally-failures tally) 0) (= (tally-passes tally) count)))))
