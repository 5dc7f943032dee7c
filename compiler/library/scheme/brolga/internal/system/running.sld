;;; Running a command to its end, with its input and output in memory.

(define-library (brolga internal system running)
  (import (scheme base)
          (only (brolga internal primitives)
                %begin-exchange %advance-exchange %end-exchange %release-resource %process-signal
                %system-string->bytevector %bytevector->system-string)
          (brolga internal system children)
          (brolga internal system options)
          (only (brolga internal threads signal-names) signal-number)
          (only (brolga internal threads waiting) wait-for-descriptors))
  (export run-command command-error)
  (begin
    (define (command-error who command . words)
      (error (apply string-append (symbol->string who) ": the command " words) command))

    ;;; Input

    (define piece-size 65536)

    (define (rest-of-port port)
      (let ((bytes (open-output-bytevector)))
        (let loop ()
          (let ((piece (if (textual-port? port)
                           (read-string piece-size port)
                           (read-bytevector piece-size port))))
            (cond ((eof-object? piece) (get-output-bytevector bytes))
                  (else (write-bytevector (bytes-to-feed piece) bytes) (loop)))))))

    ;; Gives #f if the command's input does not come from memory.
    (define (bytes-to-feed choice)
      (cond ((bytevector? choice) choice)
            ((string? choice) (%system-string->bytevector choice))
            ((in-memory-port? 'stdin choice) (rest-of-port choice))
            (else #f)))

    ;;; Output

    (define (gathering stream choice) (if (in-memory-port? stream choice) 'pipe choice))

    ;; Gives the result for a stream, or #f if it went elsewhere.
    (define (deliver stream choice bytes)
      (cond ((eq? choice 'pipe) (%bytevector->system-string bytes))
            ((eq? choice 'binary-pipe) bytes)
            ((not (in-memory-port? stream choice)) #f)
            ((textual-port? choice) (write-string (%bytevector->system-string bytes) choice) #f)
            (else (write-bytevector bytes choice) #f)))

    ;;; Running

    ;; Tells whether all the pipes were done with by the deadline.
    (define (complete-exchange who exchange deadline)
      (let ((pipes (%advance-exchange who exchange))
            (left (seconds-until deadline)))
        (cond ((and (null? (car pipes)) (null? (cdr pipes))) #t)
              ((and left (<= left 0)) #f)
              (else (wait-for-descriptors (car pipes) (cdr pipes) left)
                    (complete-exchange who exchange deadline)))))

    (define (abandon who command child exchange)
      (%release-resource exchange)
      (%process-signal child (signal-number who 'SIGKILL))
      (await-child who child #f)
      (command-error who command "ran out of time:"))

    ;; Gives the status, and the results for the command's output and errors.
    (define (run-command who command options)
      (check-timeout who (option options 'timeout))
      (let*-values (((stdout stderr) (values (option options 'stdout) (option options 'stderr)))
                    ((bytes) (bytes-to-feed (option options 'stdin)))
                    ((child input output errors)
                     (start-command who command
                                    `((stdin . ,(if bytes 'pipe (option options 'stdin)))
                                      (stdout . ,(gathering 'stdout stdout))
                                      (stderr . ,(gathering 'stderr stderr))
                                      ,@options))))
        (let* ((exchange (%begin-exchange (or bytes (bytevector)) input output errors))
               (deadline (deadline-after (option options 'timeout)))
               (status (or (and (complete-exchange who exchange deadline)
                                (await-child who child deadline))
                           (abandon who command child exchange)))
               (gathered (%end-exchange exchange)))
          (values status
                  (deliver 'stdout stdout (car gathered))
                  (deliver 'stderr stderr (cdr gathered))))))))
