;;; What a forked worker does: it claims items until none are left, and reports to its caller.
;;;
;;; A report is a failure, or a list with a pair for each claim: its first index, and its results.

(define-library (brolga internal parallel worker)
  (import (scheme base)
          (only (brolga internal primitives)
                %claim-items %fail-claim %sendable? %send-report %exit %shortened %record?
                %make-record %make-random-state %entropy %process-id %capture %backtrace)
          (only (brolga internal control dynamic-state) current-handlers)
          (only (brolga internal control exceptions) mild-condition? describe-raised)
          (only (brolga internal conditions types) &irritants)
          (only (brolga internal conditions errors)
                compound? make-error-object error-origin error-components set-error-components!)
          (only (brolga internal numbers random) default-random-source random-state))
  (export work map-part failure? failure-object failure-report)
  (begin
    (define-record-type %failure
      (make-failure object report)
      failure?
      (object failure-object)           ; for the caller to raise
      (report failure-report))          ; or else the text of an error that nothing would catch

    (define (map-part procedure items start end)
      (let ((results (make-vector (- end start) #f)))
        (do ((at start (+ at 1))) ((= at end) results)
          (vector-set! results (- at start) (procedure (vector-ref items at))))))

    (define (map-claims crew procedure items)
      (let loop ((parts '()))
        (let ((claim (%claim-items crew)))
          (if claim
              (loop (cons (cons (car claim) (map-part procedure items (car claim) (cdr claim)))
                          parts))
              parts))))

    ;; Never returns.
    (define (work who crew procedure items)
      ;; Otherwise every worker would draw the same numbers.
      (bytevector-copy! (random-state default-random-source) 0
                        (%make-random-state (%entropy) (%process-id)))
      ;; Any continuation captured below reaches this port through the winder. So none can be sent,
      ;; even in the interpreter, whose continuations are ordinary data.
      (let ((anchor (open-input-string "")))
        (dynamic-wind
         (lambda () #f)
         (lambda ()
           (catching-all who crew
                         (lambda () (%send-report crew (map-claims crew procedure items))))
           (fail crew (complaint who "a result holds a port, a continuation or something else \
                                      that cannot leave its worker")))
         (lambda ()
           (close-port anchor)
           (fail crew (complaint who "a worker cannot exit, or call a continuation of its \
                                      caller"))))))

    ;;; Failures

    (define (send-failure crew failure)
      (%fail-claim crew)
      (%send-report crew failure)
      (%exit 70))

    (define (fail crew object) (send-failure crew (make-failure object #f)))

    (define (catching-all who crew thunk)
      (if (null? (current-handlers))
          (reporting-uncaught crew thunk)
          (guard (raised (#t (fail crew (sendable-version who crew raised))))
            (thunk))))

    (define (waiting-calls) (%capture (lambda (continuation) continuation)))

    ;; The caller has no handler, so an error ends the program, and its backtrace should start here.
    (define (reporting-uncaught crew thunk)
      (let ((callers-calls (waiting-calls)))
        (define (report raised)
          (let ((text (string-append (describe-raised raised "uncaught exception: ") "\n"
                                     (without-suffix (%backtrace (waiting-calls))
                                                     (%backtrace callers-calls)))))
            (make-failure #f (without-suffix text "\n"))))
        (with-exception-handler
         (lambda (raised)
           (if (mild-condition? raised)
               (raise-continuable raised)
               (send-failure crew (report raised))))
         thunk)))

    (define (without-suffix text suffix)
      (let ((end (- (string-length text) (string-length suffix))))
        (if (and (>= end 0) (string=? (string-copy text end) suffix))
            (string-copy text 0 end)
            text)))

    (define (complaint who text . irritants)
      (make-error-object (string-append (symbol->string who) ": " text) irritants #f #f))

    (define (sendable-version who crew raised)
      (cond ((%sendable? crew raised) raised)
            ((compound? raised) (sendable-error (lambda (part) (%sendable? crew part)) raised))
            (else (complaint who "a worker raised an object that cannot leave it:"
                             (%shortened raised)))))

    ;; An error often mentions a port. The copy has text in place of an irritant that cannot be
    ;; sent, and lacks any such component.
    (define (sendable-error sendable? error)
      (define (or-text object) (if (sendable? object) object (%shortened object)))
      (define (or-false object) (and (sendable? object) object))
      (let* ((origin (error-origin error))
             (irritants (error-object-irritants error))
             (irritants (if (list? irritants) (map or-text irritants) (or-text irritants)))
             (copy (make-error-object (or-text (error-object-message error))
                                      irritants
                                      (cond ((read-error? error) 'read)
                                            ((file-error? error) 'file)
                                            (else #f))
                                      (if (pair? origin)
                                          (map or-false origin)
                                          (or-false origin)))))
        (when (procedure? origin)
          (set-error-components!
           copy
           (let loop ((rest (error-components error)))
             (cond ((null? rest) '())
                   ((sendable? (car rest)) (cons (car rest) (loop (cdr rest))))
                   ((%record? (car rest) &irritants)
                    (cons (%make-record &irritants irritants) (loop (cdr rest))))
                   (else (loop (cdr rest)))))))
        copy))))
