;;; The state of this process, and the users and groups of the system.

(define-library (brolga internal system state)
  (import (scheme base)
          (scheme case-lambda)
          (only (scheme char) char-upcase)
          (only (brolga internal primitives)
                %wrong-type %fixnum? %umask %set-umask! %process-id %nice %process-owners
                %user-supplementary-gids %user-info %group-info %set-variable!)
          (brolga internal arguments))
  (export umask set-umask! pid nice
          user-uid user-gid user-effective-uid user-effective-gid user-supplementary-gids
          user-info user-info? user-info:name user-info:uid user-info:gid user-info:home-dir
          user-info:shell user-info:full-name user-info:parsed-full-name
          group-info group-info? group-info:name group-info:gid
          set-environment-variable! delete-environment-variable!
          ;; For the other standard libraries.
          set-variable!)
  (begin
    ;;; The process

    ;; Gives the permission bits that new files are denied.
    (define (umask) (%umask))

    ;; Sets the permission bits that new files are denied, for every thread.
    (define (set-umask! mask)
      (unless (and (%fixnum? mask) (<= 0 mask #o777))
        (%wrong-type 'set-umask! "a mask from 0 to #o777" mask))
      (%set-umask! mask))

    ;; Gives the ID of this process.
    (define (pid) (%process-id))

    ;; Adds `delta`, or 1, to the process's niceness, and gives the result. A nicer process gets
    ;; less of the processor.
    (define nice
      (case-lambda
        (() (nice 1))
        ((delta) (%nice delta))))

    ;; Gives the ID of the user who started the process.
    (define (user-uid) (vector-ref (%process-owners) 0))

    ;; Gives the ID of the group in which the process was started.
    (define (user-gid) (vector-ref (%process-owners) 1))

    ;; Gives the ID of the user whose permissions the process has.
    (define (user-effective-uid) (vector-ref (%process-owners) 2))

    ;; Gives the ID of the group whose permissions the process has.
    (define (user-effective-gid) (vector-ref (%process-owners) 3))

    ;; Gives a list of the IDs of the other groups that the process is in.
    (define (user-supplementary-gids) (%user-supplementary-gids))

    ;;; The environment

    (define (set-variable! who name value)
      (check who string? "a string" name)
      (check who string? "a string" value)
      (%set-variable! who name value))

    ;; Sets an environment variable, for this process and the commands that it starts later.
    (define (set-environment-variable! name value)
      (set-variable! 'set-environment-variable! name value))

    ;; Removes an environment variable, if there is one of that name.
    (define (delete-environment-variable! name)
      (check 'delete-environment-variable! string? "a string" name)
      (%set-variable! 'delete-environment-variable! name #f))

    ;;; Users and groups

    (define (id-or-name? object) (or (exact-integer? object) (string? object)))

    (define-record-type <user-info>
      (make-user-info name uid gid home-dir shell full-name)
      ;; Whether an object is a record that `user-info` gave.
      user-info?
      ;; Gives the name with which the user logs in.
      (name user-info:name)
      ;; Gives the user's ID.
      (uid user-info:uid)
      ;; Gives the ID of the user's own group.
      (gid user-info:gid)
      ;; Gives the path of the user's home folder.
      (home-dir user-info:home-dir)
      ;; Gives the path of the user's shell.
      (shell user-info:shell)
      ;; Gives the user's full name, with any further details after commas.
      (full-name user-info:full-name))

    ;; Gives a record about the user with an ID or a name, or #f if there is none.
    (define (user-info uid-or-name)
      (check 'user-info id-or-name? "a user's ID or name" uid-or-name)
      (let ((fields (%user-info uid-or-name)))
        (and fields (apply make-user-info (vector->list fields)))))

    (define (split text separator)
      (let loop ((start 0) (at 0))
        (cond ((= at (string-length text)) (list (substring text start at)))
              ((char=? (string-ref text at) separator)
               (cons (substring text start at) (loop (+ at 1) (+ at 1))))
              (else (loop start (+ at 1))))))

    (define (capitalised name)
      (if (and (> (string-length name) 0) (char<=? #\a (string-ref name 0) #\z))
          (string-append (string (char-upcase (string-ref name 0))) (string-copy name 1))
          name))

    ;; Gives the parts of a user's full name that commas separate. In the first part, the user's
    ;; capitalised login name stands in place of each "&".
    (define (user-info:parsed-full-name user)
      (check 'user-info:parsed-full-name user-info? "a record of type user-info" user)
      (let* ((parts (split (or (user-info:full-name user) "") #\,))
             (pieces (split (car parts) #\&))
             (login (capitalised (user-info:name user))))
        (cons (apply string-append
                     (car pieces)
                     (map (lambda (piece) (string-append login piece)) (cdr pieces)))
              (cdr parts))))

    (define-record-type <group-info>
      (make-group-info name gid)
      ;; Whether an object is a record that `group-info` gave.
      group-info?
      ;; Gives the group's name.
      (name group-info:name)
      ;; Gives the group's ID.
      (gid group-info:gid))

    ;; Gives a record about the group with an ID or a name, or #f if there is none.
    (define (group-info gid-or-name)
      (check 'group-info id-or-name? "a group's ID or name" gid-or-name)
      (let ((fields (%group-info gid-or-name)))
        (and fields (make-group-info (vector-ref fields 0) (vector-ref fields 1)))))))
