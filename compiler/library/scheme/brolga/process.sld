;;; Running other programs, with no shell in between, and handling signals.

(define-library (brolga process)
  (import (scheme base)
          (scheme case-lambda)
          (only (brolga internal primitives)
                %child-status %process-signal %system-string->bytevector %bytevector->system-string)
          (brolga internal arguments)
          (brolga internal system children)
          (brolga internal system options)
          (brolga internal system running)
          (only (brolga internal threads signal-names) signal-number)
          (only (brolga internal threads signals) set-signal-handler! signal-handler))
  (export run-process process-output
          start-process process? process-id process-stdin process-stdout process-stderr
          process-wait process-status process-signal
          set-signal-handler! signal-handler
          system-string->bytevector bytevector->system-string)
  (begin
    (define (with-usual-defaults defaults)
      (append defaults '((directory . #f) (environment . ()) (inherit-environment . #t))))

    ;;; Running a command to its end

    (define (run who command words stderr)
      (let ((defaults `((stdin . null) (stdout . pipe) (stderr . ,stderr) (timeout . #f))))
        (run-command who command (parse-options who words (with-usual-defaults defaults)))))

    ;; (run-process command option value ...): Runs a command, which is a list of strings, and gives
    ;; three values: its status, its output and its error output. The options are those of
    ;; `start-process` and `timeout`, and `stdin` may also be a string or a bytevector.
    (define (run-process command . options) (run 'run-process command options 'pipe))

    ;; (process-output command option value ...): Runs a command as `run-process` does, and gives
    ;; its output. Its error output is the program's own, and a status other than 0 is an error.
    (define (process-output command . options)
      (let-values (((status output errors) (run 'process-output command options 'inherit)))
        (if (= status 0)
            output
            (command-error 'process-output command
                           (if (< status 0) "was killed by signal " "failed with status ")
                           (number->string (abs status)) ":"))))

    ;;; Commands that run beside the program

    (define-record-type %process
      (make-process child stdin stdout stderr)
      ;; Whether an object is what `start-process` gives.
      process?
      (child process-child)
      ;; Gives the port that writes to a process's input, or #f if that is not a pipe.
      (stdin process-stdin)
      ;; Gives the port that reads a process's output, or #f if that is not a pipe.
      (stdout process-stdout)
      ;; Gives the port that reads a process's error output, or #f if that is not a pipe.
      (stderr process-stderr))

    ;; (start-process command option value ...): Starts a command, which is a list of strings, and
    ;; gives a process. The options are `stdin`, `stdout`, `stderr`, `directory`, `environment` and
    ;; `inherit-environment`. A stream is `inherit`, `null`, `pipe`, `binary-pipe` or a port.
    (define (start-process command . options)
      (let*-values (((defaults) (with-usual-defaults
                                 '((stdin . inherit) (stdout . inherit) (stderr . inherit))))
                    ((options) (parse-options 'start-process options defaults))
                    ((child input output errors) (start-command 'start-process command options)))
        (define (port-for stream descriptor)
          (let ((binary? (eq? (option options stream) 'binary-pipe)))
            (and descriptor (pipe-port descriptor child stream binary? 'block))))
        (make-process child
                      (port-for 'stdin input)
                      (port-for 'stdout output)
                      (port-for 'stderr errors))))

    (define (child-of who process)
      (check who process? "a record of type process" process)
      (process-child process))

    ;; Gives the system's ID for a process.
    (define (process-id process) (child-id (child-of 'process-id process)))

    ;; Gives a process's exit status, or the negated number of the signal that ended it, or #f while
    ;; it is running.
    (define (process-status process)
      (%child-status 'process-status (child-of 'process-status process)))

    ;; Waits for a process to end, and gives its status. If it is still running after `seconds`,
    ;; gives #f.
    (define process-wait
      (case-lambda
        ((process) (process-wait process #f))
        ((process seconds)
         (let ((child (child-of 'process-wait process)))
           (check-timeout 'process-wait seconds)
           (await-child 'process-wait child (deadline-after seconds))))))

    ;; Sends a process a signal, given as a number or a symbol such as `SIGKILL`, or else SIGTERM.
    ;; Gives #f, and sends nothing, if the process has ended.
    (define process-signal
      (case-lambda
        ((process) (process-signal process 'SIGTERM))
        ((process signal)
         (%process-signal (child-of 'process-signal process)
                          (signal-number 'process-signal signal)))))

    ;;; Names that are not UTF-8

    ;; Gives the bytes that the system sees when a string is used as a file name or an argument.
    (define (system-string->bytevector string) (%system-string->bytevector string))

    ;; Gives the string that stands for any bytes as a file name or an argument.
    (define (bytevector->system-string bytevector) (%bytevector->system-string bytevector))))
