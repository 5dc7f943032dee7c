;;; Chez Scheme's procedures on folders, and on files as their entries.

(define-library (brolga internal chez folders)
  (import (brolga internal primitives)
          (only (scheme base) guard file-error?)
          (brolga internal arguments)
          (only (brolga internal system attributes) examine-file file-info:mtime mode->kind)
          (only (brolga internal system folders)
                current-directory rename-file make-folder names-in-folder))
  (export current-directory (rename current-directory cd) directory-list mkdir delete-directory
          rename-file file-regular? file-directory? file-symbolic-link? file-modification-time)
  (begin
    ;; Gives the names in a folder, in order, without "." and "..".
    (define (directory-list path) (names-in-folder 'directory-list path))

    ;; Makes a folder. The permissions, #o777 if left out, are limited by the process's mask.
    (define mkdir
      (case-lambda
        ((path) (mkdir path #o777))
        ((path permissions) (make-folder 'mkdir path permissions))))

    ;; Deletes an empty folder, and tells whether it could. With `raise?`, a failure is an error.
    (define delete-directory
      (case-lambda
        ((path) (delete-directory path #f))
        ((path raise?)
         (check 'delete-directory string? "a string" path)
         (if raise?
             (%delete-directory path)
             (guard (problem ((file-error? problem) #f)) (%delete-directory path) #t)))))

    (define (file-of-kind? who kind path follow?)
      (check who string? "a string" path)
      (let ((mode (%file-mode path (and follow? #t))))
        (and mode (eq? (mode->kind mode) kind))))

    ;; Tells whether a path names an ordinary file. A link is followed unless `follow?` is #f.
    (define file-regular?
      (case-lambda
        ((path) (file-regular? path #t))
        ((path follow?) (file-of-kind? 'file-regular? 'regular path follow?))))

    ;; Tells whether a path names a folder. A link is followed unless `follow?` is #f.
    (define file-directory?
      (case-lambda
        ((path) (file-directory? path #t))
        ((path follow?) (file-of-kind? 'file-directory? 'directory path follow?))))

    ;; Tells whether a path names a symbolic link.
    (define (file-symbolic-link? path) (file-of-kind? 'file-symbolic-link? 'symlink path #f))

    ;; Gives the UTC time at which a file last changed. A link is followed unless `follow?` is #f.
    (define file-modification-time
      (case-lambda
        ((path) (file-modification-time path #t))
        ((path follow?)
         (file-info:mtime (examine-file 'file-modification-time path follow?)))))))
