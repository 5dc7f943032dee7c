;;; Chez Scheme's ways to run shell commands.

(define-library (brolga internal chez commands)
  (import (scheme base)
          (scheme case-lambda)
          (only (brolga internal ports transcoders)
                check-optional-transcoder maybe-transcoded one-of)
          (brolga internal system children)
          (only (brolga internal system state) pid set-variable!))
  (export system process open-process-ports putenv (rename pid get-process-id))
  (begin
    ;; Runs a command in the shell and waits for it. Gives its exit status or, if a signal ended
    ;; it, the signal's number negated.
    (define (system command)
      (let-values (((child . pipes) (spawn-shell 'system command '#(inherit inherit inherit))))
        (await-child 'system child #f)))

    ;; Starts a command in the shell. Gives a list of a textual port that reads its output and its
    ;; errors, one that writes its input, and its process ID.
    (define (process command)
      (let-values (((child input output errors)
                    (spawn-shell 'process command '#(pipe pipe stdout))))
        (list (pipe-port output child 'stdout #f 'block)
              (pipe-port input child 'stdin #f 'line)
              (child-id child))))

    ;; Starts a command in the shell. Gives four values: ports to its input, from its output and
    ;; from its errors, and its process ID. The ports are binary unless there is a transcoder.
    (define open-process-ports
      (case-lambda
        ((command) (open-process-ports command 'block #f))
        ((command buffer-mode) (open-process-ports command buffer-mode #f))
        ((command buffer-mode transcoder)
         (one-of 'open-process-ports '(none line block) buffer-mode)
         (check-optional-transcoder 'open-process-ports transcoder)
         (let-values (((child input output errors)
                       (spawn-shell 'open-process-ports command '#(pipe pipe pipe))))
           (define (port-for stream descriptor)
             (maybe-transcoded (pipe-port descriptor child stream #t buffer-mode) transcoder))
           (values (port-for 'stdin input)
                   (port-for 'stdout output)
                   (port-for 'stderr errors)
                   (child-id child))))))

    ;; Sets an environment variable, for this process and the commands that it starts later.
    (define (putenv name value) (set-variable! 'putenv name value))))
