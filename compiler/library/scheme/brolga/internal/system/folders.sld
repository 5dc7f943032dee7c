;;; Folders, and the names in them.

(define-library (brolga internal system folders)
  (import (brolga internal primitives)
          (brolga internal arguments)
          (brolga internal system errors))
  (export current-directory set-current-directory! create-directory delete-directory
          create-fifo create-hard-link create-symlink read-symlink rename-file real-path
          directory-files make-directory-files-generator
          open-directory read-directory close-directory
          ;; For the other standard libraries.
          check-path check-permissions make-folder names-in-folder)
  (begin
    (define (check-path who path) (check who string? "a string" path))

    (define (check-permissions who bits)
      (unless (and (%fixnum? bits) (%<= 0 bits) (%<= bits #o7777))
        (%wrong-type who "permission bits from 0 to #o7777" bits)))

    ;;; The current folder

    (define (enter-folder who path)
      (check-path who path)
      (%change-directory who path))

    ;; Gives the folder to which relative file names refer. Given a path, it changes that folder.
    (define current-directory
      (case-lambda
        (() (%current-directory))
        ((path) (enter-folder 'current-directory path))))

    ;; Changes the folder to which relative file names refer, for every thread.
    (define (set-current-directory! path) (enter-folder 'set-current-directory! path))

    ;;; Making and changing names

    (define (make-folder who path permissions)
      (check-path who path)
      (check-permissions who permissions)
      (%make-directory who path permissions))

    ;; Makes a folder. The permissions, #o775 if left out, are limited by the `umask`.
    (define create-directory
      (case-lambda
        ((path) (create-directory path #o775))
        ((path permissions) (make-folder 'create-directory path permissions))))

    ;; Deletes a folder, which must be empty.
    (define (delete-directory path) (%delete-directory path))

    ;; Makes a named pipe. The permissions, #o664 if left out, are limited by the `umask`.
    (define create-fifo
      (case-lambda
        ((path) (create-fifo path #o664))
        ((path permissions)
         (check-permissions 'create-fifo permissions)
         (%create-fifo path permissions))))

    ;; Gives the file at `old-path` a second name.
    (define (create-hard-link old-path new-path) (%create-hard-link old-path new-path))

    ;; Makes a symbolic link at `path` that points to `target`, which need not exist.
    (define (create-symlink target path) (%create-symlink target path))

    ;; Gives the text that a symbolic link holds.
    (define (read-symlink path) (%read-symlink path))

    ;; Gives a file or folder a new path, in place of anything of its kind that is there.
    (define (rename-file old-path new-path) (%rename-file old-path new-path))

    ;; Gives an absolute path to the same file, with no ".", ".." or symbolic link in it.
    (define (real-path path) (%real-path path))

    ;;; Listing

    (define (hidden? name) (eq? (string-ref name 0) #\.))

    (define (names-in-folder who path)
      (check-path who path)
      (retrying-after-collection (lambda () (%directory-list who path))))

    ;; Gives the names in a folder, in order. Those that start with a dot are left out unless
    ;; `dotfiles?` is true, and "." and ".." always are.
    (define directory-files
      (case-lambda
        ((path) (directory-files path #f))
        ((path dotfiles?)
         (let loop ((names (names-in-folder 'directory-files path)) (kept '()))
           (cond ((null? names) (reverse kept))
                 ((and (hidden? (car names)) (not dotfiles?)) (loop (cdr names) kept))
                 (else (loop (cdr names) (cons (car names) kept))))))))

    (define-record-type %directory
      (make-directory handle path dotfiles?)
      directory?
      (handle directory-handle)
      (path directory-path)
      (dotfiles? wants-dotfiles?))

    (define (open-folder who path dotfiles?)
      (check-path who path)
      (make-directory (retrying-after-collection (lambda () (%open-directory who path)))
                      path
                      dotfiles?))

    ;; Gives #f once the directory has been closed.
    (define (next-name directory)
      (let ((name (%read-directory (directory-handle directory) (directory-path directory))))
        (if (and (string? name) (hidden? name) (not (wants-dotfiles? directory)))
            (next-name directory)
            name)))

    ;; Gives an object from which `read-directory` takes the names that `directory-files` would
    ;; list, in the system's own order.
    (define open-directory
      (case-lambda
        ((path) (open-directory path #f))
        ((path dotfiles?) (open-folder 'open-directory path dotfiles?))))

    ;; Gives the next name in an open directory, or the end-of-file object.
    (define (read-directory directory)
      (or (and (directory? directory) (next-name directory))
          (%wrong-type 'read-directory "an open directory" directory)))

    ;; Closes what `open-directory` gave. Closing it again does nothing.
    (define (close-directory directory)
      (check 'close-directory directory? "a directory" directory)
      (%release-resource (directory-handle directory)))

    ;; Gives a generator of the names that `directory-files` would list, in the system's own order.
    (define make-directory-files-generator
      (case-lambda
        ((path) (make-directory-files-generator path #f))
        ((path dotfiles?)
         (let ((directory (open-folder 'make-directory-files-generator path dotfiles?)))
           (lambda ()
             (let ((name (next-name directory)))
               (cond ((string? name) name)
                     (else (close-directory directory) (eof-object)))))))))))
