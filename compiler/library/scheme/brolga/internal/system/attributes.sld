;;; Reading and changing what the system records about a file.

(define-library (brolga internal system attributes)
  (import (scheme base)
          (scheme case-lambda)
          (only (brolga internal primitives)
                %wrong-type %fixnum? %bitwise-and %port-descriptor %file-status %file-space
                %truncate-file %set-file-mode %set-file-owner %set-file-times)
          (brolga internal arguments)
          (only (brolga internal system folders) check-permissions)
          (only (brolga internal time times) billion nanoseconds->time nanoseconds-of))
  (export file-info file-info? file-info:device file-info:inode file-info:mode file-info:nlinks
          file-info:uid file-info:gid file-info:rdev file-info:size file-info:blksize
          file-info:blocks file-info:atime file-info:mtime file-info:ctime
          file-info-directory? file-info-fifo? file-info-symlink? file-info-regular?
          file-info-socket? file-info-device? file-space truncate-file set-file-mode
          set-file-owner owner/unchanged group/unchanged set-file-times time/now time/unchanged
          ;; For the other standard libraries.
          examine-file mode->kind)
  (begin
    ;; What the primitives take: a path, or a port with its descriptor.
    (define (file-operand who file)
      (cond ((string? file) file)
            ((and (port? file) (%port-descriptor file))
             => (lambda (descriptor)
                  (when (output-port? file) (flush-output-port file))
                  (cons file descriptor)))
            (else (%wrong-type who "a path or an open port on a file" file))))

    ;;; Reading

    (define-record-type <file-info>
      (make-file-info device inode mode nlinks uid gid rdev size blksize blocks atime mtime ctime)
      ;; Whether an object is what `file-info` gives.
      file-info?
      ;; Gives the number of the device that holds the file.
      (device file-info:device)
      ;; Gives the file's number on its device.
      (inode file-info:inode)
      ;; Gives the file's permission bits and, above them, the bits that tell its kind.
      (mode file-info:mode)
      ;; Gives the number of names that the file has.
      (nlinks file-info:nlinks)
      ;; Gives the ID of the user who owns the file.
      (uid file-info:uid)
      ;; Gives the ID of the file's group.
      (gid file-info:gid)
      ;; Gives the number of the device that a device file stands for.
      (rdev file-info:rdev)
      ;; Gives the file's length in bytes.
      (size file-info:size)
      ;; Gives the number of bytes that is best read or written at a time.
      (blksize file-info:blksize)
      ;; Gives the room that the file takes, in blocks of 512 bytes.
      (blocks file-info:blocks)
      ;; Gives the UTC time at which the file was last read.
      (atime file-info:atime)
      ;; Gives the UTC time at which the file's contents last changed.
      (mtime file-info:mtime)
      ;; Gives the UTC time at which the file's contents or attributes last changed.
      (ctime file-info:ctime))

    (define (examine-file who file follow?)
      (let ((status (%file-status who (file-operand who file) (and follow? #t))))
        (define (field index) (vector-ref status index))
        (define (time index) (nanoseconds->time 'time-utc (field index)))
        (make-file-info (field 0) (field 1) (field 2) (field 3) (field 4) (field 5) (field 6)
                        (field 7) (field 8) (field 9) (time 10) (time 11) (time 12))))

    ;; Gives a record of the attributes of a file, given by a path or a port. If the path names a
    ;; symbolic link, it describes the link itself unless `follow?` is true.
    (define (file-info path-or-port follow?) (examine-file 'file-info path-or-port follow?))

    (define (mode->kind mode)
      (case (%bitwise-and mode #o170000)
        ((#o100000) 'regular)
        ((#o040000) 'directory)
        ((#o120000) 'symlink)
        ((#o010000) 'fifo)
        ((#o140000) 'socket)
        ((#o020000 #o060000) 'device)
        (else #f)))

    (define (of-kind? who kind info)
      (check who file-info? "a record of type file-info" info)
      (eq? (mode->kind (file-info:mode info)) kind))

    ;; Whether the record describes a folder.
    (define (file-info-directory? info) (of-kind? 'file-info-directory? 'directory info))

    ;; Whether the record describes a pipe.
    (define (file-info-fifo? info) (of-kind? 'file-info-fifo? 'fifo info))

    ;; Whether the record describes a symbolic link.
    (define (file-info-symlink? info) (of-kind? 'file-info-symlink? 'symlink info))

    ;; Whether the record describes an ordinary file.
    (define (file-info-regular? info) (of-kind? 'file-info-regular? 'regular info))

    ;; Whether the record describes a socket.
    (define (file-info-socket? info) (of-kind? 'file-info-socket? 'socket info))

    ;; Whether the record describes a character device or a block device.
    (define (file-info-device? info) (of-kind? 'file-info-device? 'device info))

    ;; Gives the bytes that are free for an ordinary user on the volume that holds a file.
    (define (file-space path-or-port) (%file-space (file-operand 'file-space path-or-port)))

    ;;; Changing

    ;; Cuts a file to so many bytes, or pads it with zeros.
    (define (truncate-file path-or-port length)
      (%truncate-file (file-operand 'truncate-file path-or-port) length))

    ;; Sets a file's permission bits. Any bits that tell its kind are ignored.
    (define (set-file-mode path mode)
      (let ((bits (if (and (%fixnum? mode) (<= 0 mode #o177777)) (%bitwise-and mode #o7777) mode)))
        (check-permissions 'set-file-mode bits)
        (%set-file-mode path bits)))

    ;; Has `set-file-owner` leave the owner as it is.
    (define owner/unchanged -1)

    ;; Has `set-file-owner` leave the group as it is.
    (define group/unchanged -1)

    (define (id? object) (and (%fixnum? object) (<= -1 object #xFFFFFFFE)))

    ;; Gives a file to a user and a group, by their IDs.
    (define (set-file-owner path uid gid)
      (check 'set-file-owner id? "a user ID or owner/unchanged" uid)
      (check 'set-file-owner id? "a group ID or group/unchanged" gid)
      (%set-file-owner path uid gid))

    ;; Stands for the present in `set-file-times`.
    (define time/now 'now)

    ;; Has `set-file-times` leave a time as it is.
    (define time/unchanged 'unchanged)

    (define (timestamp time)
      (if (or (eq? time time/now) (eq? time time/unchanged))
          time
          (call-with-values
              (lambda () (floor/ (nanoseconds-of 'set-file-times 'time-utc time) billion))
            cons)))

    ;; Sets the UTC times at which a file was last read and changed. Both default to the present.
    (define set-file-times
      (case-lambda
        ((path) (set-file-times path time/now time/now))
        ((path access-time modify-time)
         (%set-file-times path (timestamp access-time) (timestamp modify-time)))))))
