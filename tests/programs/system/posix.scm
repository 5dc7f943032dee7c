;;; SRFI 170. What the system decides is compared with what its own commands say.
(import (scheme base) (scheme file) (scheme process-context) (srfi 170) (only (srfi 1) lset= filter)
        (only (srfi 13) string-prefix? string-tokenize)
        (only (srfi 18) make-thread thread-start! thread-join!)
        (only (srfi 19) make-time time-type time-second time-nanosecond time<=? current-time)
        (only (srfi 158) generator->list) (only (brolga process) process-output)
        (only (rnrs) i/o-file-does-not-exist-error? i/o-error-filename condition-who list-sort)
        (examples))

(define (numbers-from . command) (map string->number (string-tokenize (process-output command))))
(define (line-from . command) (read-line (open-input-string (process-output command))))
(define (sorted names) (list-sort string<? names))
(define (contents path) (call-with-input-file path (lambda (port) (read-string 100 port))))
(define (put port text) (write-string text port) (close-port port))
(define (octal-mode path) (number->string (file-info:mode (file-info path #f)) 8))

(define-syntax errno
  (syntax-rules ()
    ((_ expression)
     (guard (problem ((posix-error? problem) (posix-error-name problem))) expression 'no-error))))

(set-umask! #o002)
(create-directory "scratch")
(set-current-directory! "scratch")

;;; Errors

(define missing (guard (problem (#t problem)) (delete-directory "missing")))

(examples
 (raise missing)
 (map posix-error? (list missing 'other (guard (problem (#t problem)) (error "other"))))
 (posix-error? (guard (problem (#t problem)) (car 1)))
 (values (posix-error-name missing) (posix-error-message missing) (file-error? missing))
 (values (i/o-file-does-not-exist-error? missing)
         (i/o-error-filename missing)
         (condition-who missing))
 (errno (open-input-file "missing"))
 (errno (create-directory "null\x0;inside"))
 (posix-error-name 'other))

;;; Opening

(examples
 (open-file "a" textual-output 0)
 (begin (put (open-file "a" textual-output open/create) "first") (contents "a"))
 (begin (put (open-file "a" textual-output 0) "FI") (contents "a"))
 (begin (put (open-file "a" textual-output open/append) " λ") (contents "a"))
 (errno (open-file "a" binary-output (+ open/create open/exclusive)))
 (read-line (open-file "a" textual-input 0))
 (read-bytevector 3 (open-file "a" binary-input 0))
 (let ((port (open-file "a" binary-input/output 0)))
   (read-u8 port)
   (write-u8 105 port)
   (close-port port)
   (contents "a"))
 (begin (put (open-file "a" textual-output open/truncate) "new") (contents "a"))
 (map (lambda (mode)
        (let ((port (open-file "b" textual-output (+ open/create open/truncate) #o640 mode)))
          (write-string "line\n" port)
          (write-string "rest" port)
          (let ((seen (contents "b"))) (close-port port) seen)))
      (list buffer-none buffer-line buffer-block))
 (map octal-mode '("a" "b" "."))
 (errno (open-file "." textual-input 0))
 (open-file "a" 'sideways 0)
 (open-file "a" textual-input 1000)
 (read-line (fd->port 0 textual-input))
 (fd->port 999 binary-input buffer-none)
 (map terminal? (list (current-output-port) (open-input-string "") (open-input-file "a"))))

;;; Names

(create-directory "inner" #o777)
(create-fifo "fifo")
(create-hard-link "a" "twin")
(create-symlink "a" "link")
(create-symlink "nowhere" ".dangling")

(define (kinds info)
  (map car (filter (lambda (entry) ((cdr entry) info))
                   `((folder . ,file-info-directory?) (fifo . ,file-info-fifo?)
                     (link . ,file-info-symlink?) (regular . ,file-info-regular?)
                     (socket . ,file-info-socket?) (device . ,file-info-device?)))))

(examples
 (map octal-mode '("inner" "fifo"))
 (map (lambda (path) (kinds (file-info path #f))) '("a" "inner" "fifo" "link" "/dev/null"))
 (kinds (file-info "link" #t))
 (file-info ".dangling" #t)
 (read-symlink ".dangling")
 (errno (read-symlink "a"))
 (errno (open-file "link" textual-input open/nofollow))
 (create-directory "a")
 (create-fifo "a")
 (create-hard-link "a" "b")
 (create-symlink "a" "b")
 (equal? (real-path "inner/../link") (string-append (current-directory) "/a"))
 (equal? (current-directory) (line-from "pwd" "-P"))
 (real-path "missing")
 (set-current-directory! "a")
 (begin (rename-file "link" "inner/moved") (read-symlink "inner/moved"))
 (errno (rename-file "a" "inner"))
 (errno (delete-directory "inner"))
 (errno (delete-directory "a")))

;; Each end of a FIFO waits for the other, and holds up only its own thread.
(define (meet-at-fifo first second)
  (let ((threads (map (lambda (thunk) (thread-start! (make-thread thunk))) (list first second))))
    (filter string? (map thread-join! threads))))
(define (reader) (call-with-port (open-file "fifo" textual-input 0) read-line))
(define (writer) (put (open-file "fifo" textual-output 0) "through"))

(examples (meet-at-fifo reader writer) (meet-at-fifo writer reader))

;;; Listing

(define (read-all directory) (sorted (generator->list (lambda () (read-directory directory)))))

(examples
 (directory-files ".")
 (directory-files "." #t)
 (sorted (generator->list (make-directory-files-generator ".")))
 (let ((next (make-directory-files-generator "inner" #t)))
   (let* ((a (next)) (b (next))) (list a b (next))))
 (read-all (open-directory "."))
 (read-all (open-directory "." #t))
 (let ((directory (open-directory ".")))
   (close-directory directory)
   (close-directory directory)
   (guard (problem (#t (error-object-message problem))) (read-directory directory)))
 (directory-files "a")
 (open-directory "missing"))

;;; Attributes

(define (fields info)
  (map (lambda (field) (field info))
       (list file-info:device file-info:inode file-info:nlinks file-info:uid file-info:gid
             file-info:size file-info:blksize file-info:blocks
             (lambda (info) (time-second (file-info:ctime info))))))

(define (times path)
  (let ((info (file-info path #t)))
    (map (lambda (time) (list (time-type time) (time-second time) (time-nanosecond time)))
         (list (file-info:atime info) (file-info:mtime info)))))

(examples
 (map file-info? (list (file-info "a" #t) "a"))
 (equal? (fields (file-info "a" #t)) (numbers-from "stat" "-c" "%d %i %h %u %g %s %o %b %Z" "a"))
 (equal? (fields (file-info (open-input-file "twin") #f)) (fields (file-info "a" #t)))
 (values (file-info:nlinks (file-info "a" #t)) (file-info:rdev (file-info "/dev/null" #t)))
 (begin (set-file-mode "a" #o604) (octal-mode "twin"))
 (begin (set-file-mode "b" (file-info:mode (file-info "a" #t))) (octal-mode "b"))
 (set-file-mode "missing" #o600)
 (set-file-mode "a" -1)
 (begin (set-file-times "a" (make-time 'time-utc 5 1000) (make-time 'time-utc 6 -2000)) (times "a"))
 (begin (set-file-times "a" time/unchanged (make-time 'time-utc 0 7)) (times "a"))
 (begin (set-file-times "a" time/now time/unchanged) (> (cadr (car (times "a"))) 1000000000))
 (cadr (times "a"))
 (begin (set-file-times "a") (> (cadr (cadr (times "a"))) 1000000000))
 (set-file-times "a" (make-time 'time-duration 0 1) time/now)
 (errno (set-file-owner "a" owner/unchanged group/unchanged))
 (errno (set-file-owner "a" (user-effective-uid) (user-effective-gid)))
 (set-file-owner "missing" owner/unchanged group/unchanged)
 (begin (truncate-file "a" 2) (contents "a"))
 (let ((port (open-output-file "a")))
   (write-string "buffered" port)
   (truncate-file port 4)
   (contents "a"))
 (begin (truncate-file "a" 6) (contents "a"))
 (truncate-file "inner" 0)
 (errno (truncate-file (open-input-file "a") 0))
 (file-info (open-input-string "") #t)
 (map (lambda (file) (positive? (file-space file))) (list "." (open-input-file "a")))
 (file-space "missing"))

;;; Temporary files

(examples
 (equal? (temp-file-prefix)
         (string-append (get-environment-variable "TMPDIR") "/" (number->string (pid))))
 (let ((path (parameterize ((temp-file-prefix "inner/t-")) (create-temp-file))))
   (values (string-prefix? "inner/t-" path) (octal-mode path) (file-info:size (file-info path #t))))
 (equal? (create-temp-file "inner/") (create-temp-file "inner/"))
 (errno (create-temp-file "missing/"))
 (let ((tried '()))
   (call-with-temporary-filename
    (lambda (path)
      (set! tried (cons path tried))
      (case (length tried)
        ((1) #f)
        ((2) (create-directory "a"))
        (else (values (length tried) (apply string=? tried)))))
    "inner/"))
 (call-with-temporary-filename (lambda (path) #f) "never-")
 (call-with-temporary-filename (lambda (path) (raise missing))))

;;; The process

(examples
 (begin (set-umask! #o027) (values (umask) (line-from "sh" "-c" "umask")))
 (set-umask! #o1000)
 (equal? (list (pid)) (numbers-from "sh" "-c" "echo $PPID"))
 (let* ((before (nice 0)) (after (nice)))
   (= after (min 19 (+ before 1)) (car (numbers-from "nice"))))
 (equal? (list (user-uid) (user-gid) (user-effective-uid) (user-effective-gid))
         (numbers-from "sh" "-c" "id -ru; id -rg; id -u; id -g"))
 (lset= = (cons (user-gid) (user-supplementary-gids)) (numbers-from "id" "-G"))
 (begin (set-environment-variable! "POSIX_TEST" "a=λ")
        (values (get-environment-variable "POSIX_TEST") (line-from "printenv" "POSIX_TEST")))
 (begin (delete-environment-variable! "POSIX_TEST")
        (delete-environment-variable! "POSIX_TEST")
        (get-environment-variable "POSIX_TEST"))
 (set-environment-variable! "A=B" "C")
 (delete-environment-variable! "")
 (map time-type (list (posix-time) (monotonic-time)))
 (let* ((first (monotonic-time)) (second (current-time 'time-monotonic))) (time<=? first second))
 (< (abs (- (time-second (posix-time)) (car (numbers-from "date" "+%s")))) 100))

;;; Users and groups

(define root (user-info 0))

(examples
 (values (user-info? root) (user-info:name root) (user-info:uid (user-info "root")))
 (equal? (string-append "root:x:0:" (number->string (user-info:gid root))
                        ":" (user-info:full-name root)
                        ":" (user-info:home-dir root) ":" (user-info:shell root))
         (line-from "getent" "passwd" "root"))
 (string-prefix? (car (user-info:parsed-full-name root)) (user-info:full-name root))
 (values (group-info? (group-info 0))
         (group-info:name (group-info 0))
         (group-info:gid (group-info "root")))
 (list (user-info "no such user")
       (user-info -1)
       (user-info (expt 2 70))
       (group-info "no such group"))
 (map (lambda (is?) (is? 'other)) (list user-info? group-info?))
 (user-info 'root))
