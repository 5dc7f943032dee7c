;;; Starting commands and waiting for them: what `(brolga process)` and Chez Scheme's procedures
;;; share. A child is the runtime's pair of a process ID and a status.

(define-library (brolga internal system children)
  (import (scheme base)
          (only (scheme process-context) get-environment-variables)
          (only (brolga internal primitives)
                %spawn %child-status %open-child-descriptor %descriptor-port)
          (brolga internal arguments)
          (only (brolga internal system errors) retrying-after-collection)
          (only (brolga internal threads waiting)
                wait-for-seconds wait-until-readable deadline-after time-left))
  (export spawn spawn-shell child-id pipe-port await-child deadline-after seconds-until)
  (begin
    ;; Each of the three streams is a descriptor, `inherit`, `null`, `pipe` or `stdout`. Gives four
    ;; values: the child, and for each stream our end of its pipe, or #f.
    (define (spawn who arguments variables folder streams)
      (let ((environment (map (lambda (entry) (string-append (car entry) "=" (cdr entry)))
                              variables)))
        (apply values
               (retrying-after-collection
                (lambda () (%spawn who arguments environment folder streams))))))

    (define (spawn-shell who command streams)
      (check who string? "a string" command)
      (spawn who (list "/bin/sh" "-c" command) (get-environment-variables) #f streams))

    (define (child-id child) (car child))

    ;; `stream` is `stdin`, `stdout` or `stderr`.
    (define (pipe-port descriptor child stream binary? buffer-mode)
      (%descriptor-port descriptor
                        (string-append (symbol->string stream) " of process "
                                       (number->string (child-id child)))
                        (if (eq? stream 'stdin) 'output 'input)
                        binary?
                        buffer-mode))

    ;;; Waiting. A deadline of #f means none.

    (define (seconds-until deadline) (and deadline (/ (time-left deadline) 1e6)))

    ;; Gives the child's status, or #f if it is still running at the deadline.
    (define (await-child who child deadline)
      (or (%child-status who child)
          (let ((descriptor (%open-child-descriptor child)))
            (if descriptor
                (await-by-descriptor who child descriptor deadline)
                (await-by-polling who child deadline)))))

    ;; The port is there to close the descriptor even if this thread never comes back.
    (define (await-by-descriptor who child descriptor deadline)
      (let ((owner (%descriptor-port descriptor "a process" 'input #t 'block)))
        (wait-until-readable descriptor (seconds-until deadline))
        (close-port owner)
        (await-by-polling who child deadline)))

    (define shortest-pause 0.0005)
    (define longest-pause 0.05)

    ;; For a kernel older than Linux 5.3, and for a process that has run out of descriptors.
    (define (await-by-polling who child deadline)
      (let loop ((pause shortest-pause))
        (or (%child-status who child)
            (let ((left (seconds-until deadline)))
              (and (or (not left) (> left 0))
                   (begin (wait-for-seconds (if left (min left pause) pause))
                          (loop (min (* pause 2) longest-pause))))))))))
