;;; Opening files with POSIX's flags, ports on descriptors, and temporary files.

(define-library (brolga internal system opening)
  (import (scheme base)
          (scheme case-lambda)
          (only (scheme process-context) get-environment-variable)
          (only (brolga internal primitives)
                %wrong-type %fixnum? %open-descriptor %fd->port
                %descriptor-port %port-descriptor %terminal? %process-id %entropy)
          (brolga internal arguments)
          (brolga internal system errors)
          (only (brolga internal system folders) check-path check-permissions)
          (only (brolga internal threads waiting) wait-for-seconds))
  (export binary-input textual-input binary-output textual-output binary-input/output
          buffer-none buffer-block buffer-line
          open/append open/create open/exclusive open/nofollow open/truncate
          open-file fd->port terminal?
          temp-file-prefix create-temp-file call-with-temporary-filename)
  (begin
    ;;; Kinds of port

    ;; Asks `open-file` or `fd->port` for a port that reads bytes.
    (define binary-input 'binary-input)

    ;; Asks for a port that reads UTF-8.
    (define textual-input 'textual-input)

    ;; Asks for a port that writes bytes.
    (define binary-output 'binary-output)

    ;; Asks for a port that writes UTF-8.
    (define textual-output 'textual-output)

    ;; Asks for a port that both reads and writes bytes.
    (define binary-input/output 'binary-input/output)

    ;; Asks for a port that passes its data on at once.
    (define buffer-none 'none)

    ;; Asks for a port that passes its data on in large blocks. This is the default.
    (define buffer-block 'block)

    ;; Asks for a port that passes its data on whenever a line ends.
    (define buffer-line 'line)

    (define (direction-of who port-type)
      (case port-type
        ((binary-input textual-input) 'input)
        ((binary-output textual-output) 'output)
        ((binary-input/output) 'both)
        (else (%wrong-type who "a port type such as textual-input" port-type))))

    (define (check-buffer-mode who mode)
      (unless (memq mode '(none block line))
        (%wrong-type who "buffer-none, buffer-block or buffer-line" mode)))

    (define (port-on who descriptor name port-type buffer-mode)
      (%descriptor-port descriptor
                        name
                        (direction-of who port-type)
                        (not (memq port-type '(textual-input textual-output)))
                        buffer-mode))

    ;;; Opening. The runtime turns these flags into the system's own.

    ;; A flag of `open-file`: every write goes to the end of the file.
    (define open/append 1)

    ;; A flag of `open-file`: the file is made if it does not exist.
    (define open/create 2)

    ;; A flag of `open-file`: with `open/create`, the file must not exist yet.
    (define open/exclusive 4)

    ;; A flag of `open-file`: the path must not name a symbolic link.
    (define open/nofollow 8)

    ;; A flag of `open-file`: the file is emptied.
    (define open/truncate 16)

    (define (flags? object) (and (%fixnum? object) (<= 0 object 31)))

    ;; The system has no way to wait for the reader of a FIFO that leaves other threads running.
    (define seconds-between-looks 0.005)

    (define (open-port who path port-type flags permissions buffer-mode)
      (check-path who path)
      (check who flags? "a sum of flags such as open/create" flags)
      (check-permissions who permissions)
      (check-buffer-mode who buffer-mode)
      (let* ((direction (direction-of who port-type))
             (open (lambda () (%open-descriptor who path direction flags permissions)))
             (descriptor (let await-reader ()
                           (or (retrying-after-collection open)
                               (begin (wait-for-seconds seconds-between-looks) (await-reader))))))
        (port-on who descriptor (string-append "\"" path "\"") port-type buffer-mode)))

    ;; Opens a file as a port of a type such as `textual-input`. `flags` is 0, or a sum of flags
    ;; such as `open/create`. A new file gets `permissions`, or #o666, less those in the `umask`.
    (define open-file
      (case-lambda
        ((path port-type flags) (open-file path port-type flags #o666 buffer-block))
        ((path port-type flags permissions)
         (open-file path port-type flags permissions buffer-block))
        ((path port-type flags permissions buffer-mode)
         (open-port 'open-file path port-type flags permissions buffer-mode))))

    ;; Makes a port of a descriptor that is open and has none yet. Closing the port closes the
    ;; descriptor, unless that is 0, 1 or 2.
    (define fd->port
      (case-lambda
        ((descriptor port-type) (fd->port descriptor port-type buffer-block))
        ((descriptor port-type buffer-mode)
         (check-buffer-mode 'fd->port buffer-mode)
         (let ((owned (%fd->port descriptor (direction-of 'fd->port port-type)))
               (name (string-append "descriptor " (number->string descriptor))))
           (port-on 'fd->port owned name port-type buffer-mode)))))

    ;; Whether a port is open on a terminal.
    (define (terminal? port)
      (check 'terminal? port? "a port" port)
      (let ((descriptor (%port-descriptor port)))
        (and descriptor (%terminal? port descriptor))))

    ;;; Temporary files

    ;; (temp-file-prefix [prefix]): The parameter that holds how the paths of temporary files begin.
    ;; It starts as the folder in TMPDIR, or else /tmp, followed by a slash and the process's ID.
    (define temp-file-prefix
      (make-parameter
       (let ((folder (get-environment-variable "TMPDIR")))
         (string-append (if (member folder '(#f "")) "/tmp" folder)
                        "/"
                        (number->string (%process-id))))
       (lambda (prefix) (check-path 'temp-file-prefix prefix) prefix)))

    (define most-tries 100)

    ;; Forked workers may all be given the same entropy, but have different IDs.
    (define (fresh-name prefix)
      (string-append prefix (number->string (+ (%entropy) (%process-id)) 36)))

    (define (name-taken? problem)
      (and (posix-error? problem) (eq? (posix-error-name problem) 'EEXIST)))

    (define (try-names who maker prefix)
      (check-path who prefix)
      (let loop ((tries 1))
        (let ((results (guard (problem ((and (name-taken? problem) (< tries most-tries)) '(#f)))
                         (call-with-values (lambda () (maker (fresh-name prefix))) list))))
          (cond ((or (null? results) (car results)) (apply values results))
                ((< tries most-tries) (loop (+ tries 1)))
                (else (error "call-with-temporary-filename: no name was accepted that starts with"
                             prefix))))))

    ;; Calls `maker` on random paths that start with the prefix, until it neither returns #f nor
    ;; raises an error because the file exists. Gives what that call returned.
    (define call-with-temporary-filename
      (case-lambda
        ((maker) (call-with-temporary-filename maker (temp-file-prefix)))
        ((maker prefix)
         (check-procedure 'call-with-temporary-filename maker)
         (try-names 'call-with-temporary-filename maker prefix))))

    (define (create-private-file path)
      (close-port (open-port 'create-temp-file path binary-output (+ open/create open/exclusive)
                             #o600 buffer-block))
      path)

    ;; Makes a new, empty file that only its owner can read and write, and gives its path.
    (define create-temp-file
      (case-lambda
        (() (create-temp-file (temp-file-prefix)))
        ((prefix) (try-names 'create-temp-file create-private-file prefix))))))
