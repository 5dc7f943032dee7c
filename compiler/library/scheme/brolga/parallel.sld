;;; Mapping on every core. The workers are forked copies of the program, so the procedure sees all
;;; its caller's data and parameters, but nothing that it changes is seen by the caller.

(define-library (brolga parallel)
  (import (scheme base)
          (only (brolga internal primitives)
                %wrong-type %fixnum? %circular? %reference-barrier %processor-count %make-crew
                %fork-workers %receive-report %awaited-descriptors %release-resource %abort)
          (brolga internal arguments)
          (only (brolga internal collections dictionaries) dictionary-types refile-keys!)
          (only (brolga internal hash-tables storage) hash-table-type hash-table? rehash!)
          (brolga internal parallel worker)
          (only (brolga internal system errors) retrying-after-collection)
          (only (brolga internal threads waiting)
                wait-for-descriptors pin-thread! unpin-thread! forget-other-threads!))
  (export parallel-map parallel-vector-map parallel-workers)
  (begin
    (define most-workers 1024)

    ;; (parallel-workers [count]): The parameter that holds the most workers that a call uses. It
    ;; starts as the number of cores that the program may use, and in a worker it is its share.
    (define parallel-workers
      (make-parameter (min (%processor-count) most-workers)
                      (lambda (count)
                        (unless (and (%fixnum? count) (<= 1 count most-workers))
                          (%wrong-type 'parallel-workers "a number from 1 to 1024" count))
                        count)))

    ;; Like `map`, but shares the calls among the cores. The procedure should have no side effects.
    ;; What it raises for the earliest item is raised in the caller.
    (define (parallel-map procedure items . more-items)
      (check-procedure 'parallel-map procedure)
      (check-lists (cons items more-items))
      (vector->list
       (if (null? more-items)
           (map-on-cores 'parallel-map procedure (list->vector items))
           (map-on-cores 'parallel-map
                         (lambda (arguments) (apply procedure arguments))
                         (list->vector (apply map list items more-items))))))

    ;; As with `map`, all but one may be circular.
    (define (check-lists lists)
      (let loop ((rest lists) (any-finite? #f))
        (cond ((null? rest) (unless any-finite? (%wrong-type 'parallel-map "a list" (car lists))))
              ((list? (car rest)) (loop (cdr rest) #t))
              ((%circular? (car rest)) (loop (cdr rest) any-finite?))
              (else (%wrong-type 'parallel-map "a list" (car rest))))))

    ;; Like `vector-map`, but shares the calls among the cores, as `parallel-map` does.
    (define (parallel-vector-map procedure items . more-items)
      (check-procedure 'parallel-vector-map procedure)
      (for-each (lambda (items) (check 'parallel-vector-map vector? "a vector" items))
                (cons items more-items))
      (if (null? more-items)
          (map-on-cores 'parallel-vector-map procedure items)
          (map-on-cores 'parallel-vector-map
                        (lambda (arguments) (apply procedure arguments))
                        (apply vector-map list items more-items))))

    ;;; Forking

    (define in-worker? #f)

    ;; The outermost call forks even one worker, so that a program means the same on any machine.
    (define (map-on-cores who procedure items)
      (let* ((count (vector-length items))
             (workers (min count (parallel-workers))))
        (if (or (= count 0) (and in-worker? (= workers 1)))
            (map-part procedure items 0 count)
            (let ((outcome (map-in-workers who procedure items workers)))
              (cond ((not (failure? outcome)) outcome)
                    ((failure-report outcome) (%abort (failure-report outcome)))
                    (else (raise (failure-object outcome))))))))

    (define (map-in-workers who procedure items workers)
      (let ((crew #f)
            (share (quotient (+ (parallel-workers) workers -1) workers)))
        (define (fork)
          (set! crew (%make-crew who (vector-length items) workers))
          (and (retrying-after-collection (lambda () (%fork-workers crew)))
               (begin (forget-other-threads!) #t)))
        (dynamic-wind
         (lambda () #f)
         (lambda ()
           (when (dynamic-wind pin-thread! fork unpin-thread!)
             (set! in-worker? #t)
             (parameterize ((parallel-workers share))
               (work who crew procedure items)))
           (let ((outcome (gather crew (make-vector (vector-length items) #f))))
             ;; A result can be an object that these reach, and not a copy, only while that lives.
             (%reference-barrier procedure)
             (%reference-barrier items)
             outcome))
         (lambda () (%release-resource crew)))))

    ;;; Gathering

    ;; Gives the results, or a failure. Each failure to arrive is of an earlier item than the last.
    (define (gather crew results)
      (let loop ((outcome results))
        (let ((report (receive-report crew)))
          (cond ((not report) outcome)
                ((failure? report) (loop report))
                (else (for-each (lambda (part) (vector-copy! results (car part) (cdr part))) report)
                      (loop outcome))))))

    ;; Gives #f when no more are wanted.
    (define (receive-report crew)
      (let ((received (%receive-report crew (cons hash-table-type (dictionary-types)))))
        (if received
            (begin (for-each refile! (cdr received)) (car received))
            (let ((descriptors (%awaited-descriptors crew)))
              (and (pair? descriptors)
                   (begin (wait-for-descriptors descriptors '() #f)
                          (receive-report crew)))))))

    ;; Keys may be filed by their addresses, which copying has changed.
    (define (refile! collection)
      (if (hash-table? collection) (rehash! collection) (refile-keys! collection)))))
