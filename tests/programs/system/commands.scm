;;; `(brolga process)`: running commands.
(import (scheme base) (scheme file) (scheme process-context) (brolga process) (srfi 18)
        (only (srfi 170) create-directory posix-error-name) (only (chezscheme) system)
        (examples))

(define (sh script) (list "sh" "-c" script))
(define (rest-of port) (let ((text (read-string 1000 port))) (close-port port) text))
(define (message-of thunk) (guard (problem (#t (error-object-message problem))) (thunk)))

(create-directory "elsewhere")
(call-with-output-file "elsewhere/lines" (lambda (port) (write-string "one\ntwo\nthree\n" port)))

;;; To the end, in one call

(examples
 (run-process '("printf" "[%s]" "a b" "$HOME" "*" "" "λ"))
 (run-process (sh "echo out; echo err >&2; exit 3"))
 (run-process (sh "kill -9 $$"))
 (run-process (sh "echo out; echo err >&2") 'stderr 'stdout)
 (run-process (sh "echo out; echo err >&2") 'stdout 'null 'stderr 'binary-pipe)
 (run-process (sh "echo ' (inherited)'") 'stdout 'inherit)
 (process-output '("cat"))
 (process-output '("tr" "a-z" "A-Z") 'stdin "text")
 (process-output '("cat") 'stdin #u8(0 255) 'stdout 'binary-pipe)
 (process-output (sh "exit 2"))
 (process-output (sh "kill $$"))
 (run-process '("sleep" "100") 'timeout 0.05)
 (run-process (sh "exec >&- 2>&-; exec sleep 100") 'timeout 0.05)
 (process-output '("echo" "in time") 'timeout 100))

;; All three pipes hold far less than this.
(define large (make-bytevector 3000000 97))

(examples
 (let-values (((status output errors)
               (run-process (sh "tee /dev/stderr") 'stdin large
                            'stdout 'binary-pipe 'stderr 'binary-pipe)))
   (list status (equal? output large) (equal? errors large)))
 (let-values (((status output errors)
               (run-process (sh "head -c 300000 /dev/zero >&2; wc -c") 'stdin large)))
   (list status output (string-length errors)))
 (process-output '("head" "-c" "3") 'stdin large)
 (run-process (sh "yes | head -n 1")))

;;; The folder and the environment

(examples
 (process-output '("ls") 'directory "elsewhere")
 (file-exists? "lines")
 (process-output '("env") 'environment '(("A" . "1") ("B" . #f) ("A" . "2"))
                 'inherit-environment #f)
 (process-output (sh "echo $A ${TMPDIR-gone} ${PATH+kept}")
                 'environment '(("A" . "1") ("TMPDIR" . #f)))
 (get-environment-variable "A"))

;;; Ports

(examples
 (process-output '("sort") 'stdin (open-input-string "b\na\n"))
 (process-output '("wc" "-c") 'stdin (open-input-bytevector #u8(1 2 3)))
 (let ((text (open-output-string)) (bytes (open-output-bytevector)))
   (run-process (sh "echo out; echo err >&2") 'stdout text 'stderr bytes)
   (values (get-output-string text) (get-output-bytevector bytes)))
 (let ((port (open-input-file "elsewhere/lines")))
   (read-line port)
   (process-output '("cat") 'stdin port))
 (let ((port (open-output-file "log")))
   (write-string "before " port)
   (run-process '("printf" "during ") 'stdout port)
   (write-string "after" port)
   (close-port port)
   (rest-of (open-input-file "log")))
 (run-process (sh "echo ' (swapped)' >&2") 'stdout (current-error-port)
              'stderr (current-output-port)))

;;; Beside the program

(define cat (start-process '("cat") 'stdin 'pipe 'stdout 'pipe))

(define (echo line)
  (write-string line (process-stdin cat))
  (flush-output-port (process-stdin cat))
  (read-line (process-stdout cat)))

(examples
 (map process? (list cat 'cat))
 (list (echo "one\n") (echo "two\n") (process-stderr cat))
 (list (process-status cat) (process-wait cat 0) (process-wait cat 0.01))
 (begin (close-port (process-stdin cat))
        (list (process-wait cat) (process-wait cat) (process-status cat)))
 (process-signal cat)
 (let ((process (start-process (sh "echo $$ >&2") 'stderr 'pipe)))
   (= (process-id process) (string->number (read-line (process-stderr process)))))
 (let ((process (start-process '("printf" "\\377") 'stdout 'binary-pipe)))
   (read-u8 (process-stdout process)))
 (map (lambda (signal)
        (let ((process (start-process '("sleep" "100"))))
          (list (apply process-signal process signal) (process-wait process))))
      '(() (SIGKILL) (10)))
 (let* ((source (start-process '("printf" "b\na\n") 'stdout 'pipe))
        (sorter (start-process '("sort") 'stdin (process-stdout source) 'stdout 'pipe)))
   (rest-of (process-stdout sorter)))
 (let ((process (start-process '("true") 'stdin 'pipe)))
   (process-wait process)
   (write-string "too late" (process-stdin process))
   (guard (problem (#t (posix-error-name problem))) (flush-output-port (process-stdin process))))
 ;; Nothing waits for these until later ones have been started.
 (let ((processes (map (lambda (n) (start-process (sh "exit 7"))) (make-list 40 0))))
   (apply + (map process-wait processes))))

;;; Only the thread that waits is held up. Each command here ends only once another thread has run.

(define (beside thunk) (thread-start! (make-thread thunk)))

(define (while-waiting wait)
  (beside (lambda () (thread-sleep! 0.05) (close-port (open-output-file "go"))))
  (wait "until rm go 2>/dev/null; do sleep 0.01; done"))

(examples
 (while-waiting system)
 (while-waiting (lambda (script) (process-output (sh script))))
 (while-waiting (lambda (script) (process-wait (start-process (sh script)))))
 (while-waiting (lambda (script)
                  (read-line (process-stdout (start-process (sh script) 'stdout 'pipe)))))
 (let* ((process (start-process '("sleep" "100")))
        (waiters (map (lambda (n) (beside (lambda () (process-wait process)))) '(1 2))))
   (thread-yield!)
   (process-signal process)
   (map thread-join! waiters)))

;;; A signal that arrives while the program waits is handled, and the wait goes on.

(define (note-signal signal) (close-port (open-output-file (symbol->string signal))))

(examples
 (signal-handler 'SIGTERM)
 (begin (set-signal-handler! 'SIGTERM note-signal) (eq? (signal-handler 'SIGTERM) note-signal))
 (process-output (sh "kill $PPID; until ls SIGTERM 2>/dev/null; do sleep 0.01; done")))

;;; Mistakes

(examples
 (run-process '("no-such-command" "a"))
 (start-process '("./elsewhere/lines"))
 (start-process '("true") 'directory "missing")
 (start-process '("true") 'directory "elsewhere/lines")
 (start-process "ls -l")
 (start-process '())
 (start-process '("echo" "null\x0;inside"))
 (start-process '("true") 'timeout 1)
 (run-process '("true") 'stdin)
 (run-process '("true") 'timeout -1)
 (run-process '("true") 'environment '(("A=B" . "C")))
 (message-of (lambda () (start-process '("true") 'stdout (open-output-string))))
 (message-of (lambda () (run-process '("true") 'stdin (current-output-port))))
 (process-wait 1)
 (process-signal cat 'SIGWHAT))
