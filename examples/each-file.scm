;;; Runs a command on each file under a folder, several at a time, and shows their output in the
;;; order of the files.
;;;
;;;     brolga examples/each-file.scm -e .scm examples wc -l
;;;     brolga examples/each-file.scm -j 8 -e .png photos convert {} {}.jpg
;;;
;;; The status is 0 if every command succeeded, 1 if any failed, and 2 if none could be run.

(import (scheme base) (scheme process-context)
        (only (srfi 13) string-contains string-prefix? string-suffix?)
        (srfi 18) (srfi 117) (srfi 170)
        (only (brolga parallel) parallel-workers) (brolga process))

(define usage "\
usage: each-file [-a] [-e ENDING] [-j JOBS] FOLDER COMMAND [ARGUMENT...]
  -a  also visit files and folders whose names start with a dot
  -e  only files whose names end so
  -j  how many commands to run at once (default: the number of cores)
Each {} stands for the file's path. If there is none, the path is added at the end.
")

;;; Messages

(define any-failed? #f)

;; A name is shown as the bytes that it has on the disk, even if they are not UTF-8.
(define (say . parts)
  (write-bytevector (system-string->bytevector (apply string-append parts)) (current-error-port)))

(define (complain path reason)
  (set! any-failed? #t)
  (say "each-file: " path ": " reason "\n"))

(define (give-up . parts)
  (apply say parts)
  (exit 2))

;;; Walking

(define (join folder name)
  (string-append folder (if (string-suffix? "/" folder) "" "/") name))

;; Gives what `action` gives or, after a complaint, `default`.
(define (or-complain path default action)
  (guard (problem ((posix-error? problem) (complain path (posix-error-message problem)) default))
    (action)))

;; Symbolic links are not followed, so the walk cannot go round in circles.
(define (walk folder dotfiles? visit)
  (for-each (lambda (name)
              (let* ((path (join folder name))
                     (info (or-complain path #f (lambda () (file-info path #f)))))
                (cond ((not info))
                      ((file-info-directory? info) (walk path dotfiles? visit))
                      ((file-info-regular? info) (visit path)))))
            (or-complain folder '() (lambda () (directory-files folder dotfiles?)))))

;;; Running

(define (fill-in word path)
  (let ((at (string-contains word "{}")))
    (if at
        (string-append (string-copy word 0 at) path (fill-in (string-copy word (+ at 2)) path))
        word)))

(define (command-for template path)
  (let ((filled (map (lambda (word) (fill-in word path)) template)))
    (if (equal? filled template) (append template (list path)) filled)))

;; Runs a command, and gives a procedure that shows what became of it.
(define (run-quietly command path)
  (guard (problem ((posix-error? problem)
                   (lambda ()
                     (give-up "each-file: cannot run " (car command) ": "
                              (posix-error-message problem) "\n"))))
    (let-values (((status output errors)
                  (run-process command 'stdout 'binary-pipe 'stderr 'binary-pipe)))
      (lambda ()
        (write-bytevector output)
        (flush-output-port)
        (write-bytevector errors (current-error-port))
        (unless (= status 0)
          (complain path (string-append "the command "
                                        (if (> status 0) "failed with status " "got signal ")
                                        (number->string (abs status)))))))))

;; Each command has a thread. The oldest is waited for whenever there are enough.
(define (run-on-each folder template dotfiles? ending jobs)
  (let ((running (list-queue)))
    (define (finish-oldest) ((thread-join! (list-queue-remove-front! running))))
    (define (start path)
      (when (= (length (list-queue-list running)) jobs) (finish-oldest))
      (let ((thread (make-thread (lambda () (run-quietly (command-for template path) path)))))
        (list-queue-add-back! running (thread-start! thread))))
    (walk folder dotfiles? (lambda (path) (when (string-suffix? ending path) (start path))))
    (do () ((list-queue-empty? running)) (finish-oldest))))

;;; The command line

(let parse ((words (cdr (command-line))) (dotfiles? #f) (ending "") (jobs (parallel-workers)))
  (cond ((or (< (length words) 2) (not (exact-integer? jobs)) (< jobs 1)) (give-up usage))
        ((string=? (car words) "-a") (parse (cdr words) #t ending jobs))
        ((string=? (car words) "-e") (parse (cddr words) dotfiles? (cadr words) jobs))
        ((string=? (car words) "-j")
         (parse (cddr words) dotfiles? ending (string->number (cadr words))))
        ((string-prefix? "-" (car words)) (give-up usage))
        (else (run-on-each (car words) (cdr words) dotfiles? ending jobs)
              (exit (if any-failed? 1 0)))))
