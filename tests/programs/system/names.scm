;;; File names, arguments and variables that are not UTF-8 come back as they were. The shell makes
;;; them and reads them, so the bytes are known.
(import (scheme base) (scheme file) (scheme process-context) (srfi 170) (brolga process)
        (only (chezscheme) directory-list file-regular? open-file-input-port system)
        (examples))

(define bytes system-string->bytevector)
(define (shell script . arguments) (process-output `("sh" "-c" ,script "sh" ,@arguments)))
(define (hex text) (shell "printf %s \"$1\" | od -An -tx1 | tr -d ' \n'" text))

(create-directory "odd")
(shell "echo inside > odd/$(printf 'caf\\351')")
(set-current-directory! "odd")
(define name (car (directory-files ".")))

(examples
 (bytes name)
 (hex name)
 (map (lambda (names) (equal? names (list name)))
      (list (directory-list ".") (list (read-directory (open-directory ".")))))
 (equal? (shell "printf %s *") name)
 (list (file-exists? name) (file-regular? name) (file-info:size (file-info name #t)))
 (list (call-with-input-file name read-line) (read-u8 (open-binary-input-file name))
       (read-u8 (open-file-input-port name)) (read-line (open-file name textual-input 0)))
 (system (string-append "test -f " name))
 (begin (create-symlink name "link") (bytes (read-symlink "link")))
 (equal? (real-path "link") (string-append (current-directory) "/" name))
 (begin (delete-file "link")
        (rename-file name (string-append name name))
        (hex (shell "printf %s *")))
 (begin (delete-file (string-append name name)) (directory-files "."))
 (begin (with-output-to-file name newline) (hex (shell "printf %s *; rm *")))
 (begin (create-directory name)
        (hex (process-output '("sh" "-c" "basename \"$PWD\"") 'directory name)))
 (begin (set-current-directory! name)
        (equal? (string-append (current-directory) "\n") (shell "pwd -P")))
 (begin (set-environment-variable! name name)
        (values (bytes (get-environment-variable name))
                (bytes (cdr (assoc name (get-environment-variables))))
                (process-output (list "printenv" name) 'stdout 'binary-pipe))))

;; Good UTF-8, a cut character, an overlong slash, a surrogate, and the spelling of an escape.
(define samples
  '(#u8(206 187) #u8(97 206) #u8(192 175) #u8(237 160 128) #u8(244 143 186 128) #u8(255 254)))

(define (through-a-folder sample)
  (close-port (open-output-file (bytevector->system-string sample)))
  (let ((found (car (directory-files "."))))
    (delete-file found)
    (bytes found)))

(examples
 (map through-a-folder samples)
 (map (lambda (sample) (hex (bytevector->system-string sample))) samples)
 (bytevector->system-string #u8(206 187)))
