;;; SRFI 64's test runners: their state, the result of the current test, and the two that are
;;; provided.

(define-library (brolga internal testing runners)
  (import (scheme base)
          (scheme case-lambda)
          (scheme write)
          (only (brolga internal primitives) %fail-at-exit %shortened)
          (brolga internal arguments))
  (export test-runner? test-runner-null test-runner-simple test-runner-create test-runner-factory
          test-runner-current test-runner-get test-runner-reset
          test-runner-pass-count test-runner-fail-count test-runner-xpass-count
          test-runner-xfail-count test-runner-skip-count test-runner-test-name
          test-runner-group-path test-runner-group-stack
          test-runner-aux-value test-runner-aux-value!
          test-runner-on-test-begin test-runner-on-test-begin! test-on-test-begin-simple
          test-runner-on-test-end test-runner-on-test-end! test-on-test-end-simple
          test-runner-on-group-begin test-runner-on-group-begin! test-on-group-begin-simple
          test-runner-on-group-end test-runner-on-group-end! test-on-group-end-simple
          test-runner-on-bad-count test-runner-on-bad-count! test-on-bad-count-simple
          test-runner-on-bad-end-name test-runner-on-bad-end-name! test-on-bad-end-name-simple
          test-runner-on-final test-runner-on-final! test-on-final-simple
          test-result-kind test-passed? test-result-ref test-result-set! test-result-remove
          test-result-clear test-result-alist
          ;; For (brolga internal testing cases).
          count-result! set-result! groups set-groups! skipped set-skipped! expected-failures
          set-expected-failures! selection set-selection!)
  (begin
    (define-record-type %test-runner
      (blank-runner)
      ;; Whether the object is a test runner.
      test-runner?
      ;; How often each kind of result has been seen, as an association list.
      (counts counts set-counts!)
      ;; An association list of the latest result's properties.
      (result test-result-alist set-result!)
      ;; The open groups, innermost first, each as a pair whose car is its name.
      (groups groups set-groups!)
      ;; Lists of sets of specifiers, with a set for each open group that has added any.
      (skipped skipped set-skipped!)
      (expected-failures expected-failures set-expected-failures!)
      ;; A list of specifiers. An empty one selects every test.
      (selection selection set-selection!)
      ;; Whatever the runner's own callbacks keep there.
      (aux-value test-runner-aux-value test-runner-aux-value!)
      ;; The procedure that is called on the runner before each test.
      (on-test-begin test-runner-on-test-begin test-runner-on-test-begin!)
      ;; The procedure that is called on the runner after each test.
      (on-test-end test-runner-on-test-end test-runner-on-test-end!)
      ;; The procedure that is called on the runner, a name and a count when a group opens.
      (on-group-begin test-runner-on-group-begin test-runner-on-group-begin!)
      ;; The procedure that is called on the runner when a group closes.
      (on-group-end test-runner-on-group-end test-runner-on-group-end!)
      ;; The procedure that is called on the runner, the actual count and the announced one if a
      ;; group's differ.
      (on-bad-count test-runner-on-bad-count test-runner-on-bad-count!)
      ;; The procedure that is called on the runner and both names if those of `test-begin` and
      ;; `test-end` differ.
      (on-bad-end-name test-runner-on-bad-end-name test-runner-on-bad-end-name!)
      ;; The procedure that is called on the runner when the outermost group has closed.
      (on-final test-runner-on-final test-runner-on-final!))

    (define (check-runner who runner) (check who test-runner? "a test runner" runner))

    ;; Has the runner forget its counts, groups and specifiers.
    (define (test-runner-reset runner)
      (check-runner 'test-runner-reset runner)
      (set-counts! runner (map (lambda (kind) (cons kind 0)) '(pass fail xpass xfail skip)))
      (for-each (lambda (set-field!) (set-field! runner '()))
                (list set-result! set-groups! set-skipped! set-expected-failures! set-selection!)))

    (define (runner-with . callbacks)
      (let ((runner (blank-runner)))
        (test-runner-reset runner)
        (test-runner-aux-value! runner #f)
        (for-each (lambda (set-callback! callback) (set-callback! runner callback))
                  (list test-runner-on-test-begin! test-runner-on-test-end!
                        test-runner-on-group-begin! test-runner-on-group-end!
                        test-runner-on-bad-count! test-runner-on-bad-end-name!
                        test-runner-on-final!)
                  callbacks)
        runner))

    ;; A new runner that reports nothing.
    (define (test-runner-null)
      (apply runner-with (make-list 7 (lambda arguments #f))))

    ;; A new runner that prints failures and a summary.
    (define (test-runner-simple)
      (runner-with test-on-test-begin-simple test-on-test-end-simple
                   test-on-group-begin-simple test-on-group-end-simple
                   test-on-bad-count-simple test-on-bad-end-name-simple
                   test-on-final-simple))

    ;;; The current runner and factory

    (define current-runner (vector #f))
    (define current-factory (vector #f))

    ;; The current runner or #f, or with an argument, makes that the current one.
    (define test-runner-current
      (case-lambda
        (() (vector-ref current-runner 0))
        ((runner)
         (when runner (check-runner 'test-runner-current runner))
         (vector-set! current-runner 0 runner))))

    ;; The current runner. It is an error if there is none.
    (define (test-runner-get)
      (or (test-runner-current) (error "there is no test runner: call test-begin first")))

    ;; The thunk that makes runners, or with an argument, replaces it.
    (define test-runner-factory
      (case-lambda
        (() (or (vector-ref current-factory 0) test-runner-simple))
        ((factory)
         (check-procedure 'test-runner-factory factory)
         (vector-set! current-factory 0 factory))))

    ;; A new runner from the current factory.
    (define (test-runner-create) ((test-runner-factory)))

    ;;; Counts and results

    (define (count-of kind runner) (cdr (assq kind (counts runner))))

    ;; How many tests passed as expected.
    (define (test-runner-pass-count runner) (count-of 'pass runner))

    ;; How many tests failed unexpectedly.
    (define (test-runner-fail-count runner) (count-of 'fail runner))

    ;; How many tests passed though they were expected to fail.
    (define (test-runner-xpass-count runner) (count-of 'xpass runner))

    ;; How many tests failed as expected.
    (define (test-runner-xfail-count runner) (count-of 'xfail runner))

    ;; How many tests and groups were skipped.
    (define (test-runner-skip-count runner) (count-of 'skip runner))

    (define (count-result! runner kind)
      (set-cdr! (assq kind (counts runner)) (+ (count-of kind runner) 1)))

    ;; The names of the open groups, innermost first.
    (define (test-runner-group-stack runner) (map car (groups runner)))

    ;; The names of the open groups, outermost first.
    (define (test-runner-group-path runner) (reverse (test-runner-group-stack runner)))

    ;; The name of the current test or group, or an empty string.
    (define (test-runner-test-name runner) (test-result-ref runner 'test-name ""))

    ;; A property of the latest result, such as `actual-value`, or else `default` or #f.
    (define test-result-ref
      (case-lambda
        ((runner property) (test-result-ref runner property #f))
        ((runner property default)
         (cond ((assq property (test-result-alist runner)) => cdr)
               (else default)))))

    ;; Gives the latest result a property.
    (define (test-result-set! runner property value)
      (test-result-remove runner property)
      (set-result! runner (cons (cons property value) (test-result-alist runner))))

    ;; Takes a property from the latest result.
    (define (test-result-remove runner property)
      (set-result! runner
                   (let without ((entries (test-result-alist runner)))
                     (cond ((null? entries) '())
                           ((eq? (caar entries) property) (cdr entries))
                           (else (cons (car entries) (without (cdr entries))))))))

    ;; Takes every property from the latest result.
    (define (test-result-clear runner) (set-result! runner '()))

    ;; How the latest test went: `pass`, `fail`, `xpass`, `xfail` or `skip`, or #f.
    (define test-result-kind
      (case-lambda
        (() (test-result-kind (test-runner-get)))
        ((runner) (test-result-ref runner 'result-kind))))

    ;; Whether the latest test passed, expectedly or not.
    (define test-passed?
      (case-lambda
        (() (test-passed? (test-runner-get)))
        ((runner) (and (memq (test-result-kind runner) '(pass xpass)) #t))))

    ;;; The simple runner

    (define (say . parts)
      (for-each display parts)
      (newline))

    ;; The simple runner's callback for the start of a group. It announces the outermost.
    (define (test-on-group-begin-simple runner name count)
      (when (null? (groups runner)) (say "%%%% Starting test " name)))

    ;; The simple runner's callback for the end of a group, which does nothing.
    (define (test-on-group-end-simple runner) #f)

    ;; The simple runner's callback for the start of a test, which does nothing.
    (define (test-on-test-begin-simple runner) #f)

    ;; The simple runner's callback for the end of a test. It reports an unexpected result.
    (define (test-on-test-end-simple runner)
      (define (show property label)
        (let ((entry (assq property (test-result-alist runner))))
          (when entry (say "  " label (describe (cdr entry))))))
      (let ((kind (test-result-kind runner)) (name (test-runner-test-name runner)))
        (when (memq kind '(fail xpass))
          (%fail-at-exit)
          (display (if (eq? kind 'fail) "FAIL" "XPASS"))
          (display-group-path runner)
          (if (equal? name "") (newline) (say " " name))
          (show 'source-form "test:     ")
          (show 'expected-value "expected: ")
          (show 'actual-value "got:      ")
          (show 'actual-error "raised:   "))))

    (define (display-group-path runner)
      (for-each (lambda (group) (display " ") (display group) (display ":"))
                (test-runner-group-path runner)))

    (define (describe value)
      (if (and (error-object? value) (string? (error-object-message value)))
          (apply string-append
                 (error-object-message value)
                 (map (lambda (irritant) (string-append " " (%shortened irritant)))
                      (error-object-irritants value)))
          (%shortened value)))

    ;; The simple runner's callback for a group with the wrong number of members. It reports a
    ;; failure.
    (define (test-on-bad-count-simple runner actual expected)
      (%fail-at-exit)
      (display "FAIL")
      (display-group-path runner)
      (say " the group had " actual " tests, but test-begin announced " expected))

    ;; The simple runner's callback for a `test-end` with the wrong name. It raises an error.
    (define (test-on-bad-end-name-simple runner begin-name end-name)
      (error "test-end: the name does not match test-begin's" end-name begin-name))

    ;; The simple runner's callback for the end of the outermost group. It prints the counts.
    (define (test-on-final-simple runner)
      (define (show kind label)
        (unless (= (count-of kind runner) 0) (say "# of " label (count-of kind runner))))
      (show 'pass "expected passes      ")
      (show 'xfail "expected failures    ")
      (show 'xpass "unexpected successes ")
      (show 'fail "unexpected failures  ")
      (show 'skip "skipped tests        "))))
