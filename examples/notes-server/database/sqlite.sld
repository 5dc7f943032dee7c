;;; A small binding to SQLite: open a database, and run statements with bound parameters.

(define-library (database sqlite)
  (import (scheme base) (brolga ffi) (srfi 18) (srfi 69))
  (export open-database close-database query)
  (begin
    (load-shared-object "libsqlite3.so.0")

    (define-syntax define-c
      (syntax-rules ()
        ((_ (name entry parameter-type ...) result-type)
         (define name (foreign-procedure entry (parameter-type ...) result-type)))))

    (define-c (c-open "sqlite3_open" string void*) int)
    (define-c (c-close "sqlite3_close" void*) int)
    (define-c (c-error-message "sqlite3_errmsg" void*) string)
    (define-c (c-prepare "sqlite3_prepare_v2" void* string int void* void*) int)
    (define-c (c-finalize "sqlite3_finalize" void*) int)
    (define-c (c-reset "sqlite3_reset" void*) int)
    (define-c (c-step "sqlite3_step" void*) int)
    (define-c (c-bind-integer "sqlite3_bind_int64" void* int integer-64) int)
    (define-c (c-bind-text "sqlite3_bind_text" void* int u8* int iptr) int)
    (define-c (c-column-count "sqlite3_column_count" void*) int)
    (define-c (c-column-type "sqlite3_column_type" void* int) int)
    (define-c (c-column-integer "sqlite3_column_int64" void* int) integer-64)
    (define-c (c-column-text "sqlite3_column_text" void* int) void*)
    (define-c (c-column-bytes "sqlite3_column_bytes" void* int) int)

    (define status-ok 0)
    (define status-row 100)
    (define type-integer 1)
    (define type-null 5)
    (define copy-the-text -1)

    (define-record-type database
      (make-database handle mutex statements)
      database?
      (handle database-handle set-database-handle!) ; #f once it is closed
      (mutex database-mutex)
      (statements database-statements))             ; prepared ones, by their text

    ;; Calls a C function that stores a pointer, and gives its status and that pointer.
    (define (with-pointer-result call)
      (let* ((cell (foreign-alloc (foreign-sizeof 'void*)))
             (status (call cell))
             (pointer (foreign-ref 'void* cell 0)))
        (foreign-free cell)
        (values status pointer)))

    (define (check handle status)
      (unless (= status status-ok) (error "SQLite:" (c-error-message handle))))

    ;; The path ":memory:" gives a database that is never written to a file.
    (define (open-database path)
      (let-values (((status handle) (with-pointer-result (lambda (cell) (c-open path cell)))))
        (unless (= status status-ok)
          (let ((reason (c-error-message handle)))
            (c-close handle)
            (error "SQLite:" reason path)))
        (make-database handle (make-mutex 'database) (make-hash-table string=?))))

    ;; A statement has one set of parameters and one current row, so threads take turns.
    (define (with-handle database receiver)
      (dynamic-wind
       (lambda () (mutex-lock! (database-mutex database)))
       (lambda () (receiver (or (database-handle database) (error "the database is closed"))))
       (lambda () (mutex-unlock! (database-mutex database)))))

    (define (close-database database)
      (with-handle database
        (lambda (handle)
          (for-each c-finalize (hash-table-values (database-statements database)))
          (set-database-handle! database #f)
          (c-close handle))))

    (define (statement-for database handle sql)
      (or (hash-table-ref/default (database-statements database) sql #f)
          (let-values (((status statement)
                        (with-pointer-result (lambda (cell) (c-prepare handle sql -1 cell 0)))))
            (check handle status)
            (hash-table-set! (database-statements database) sql statement)
            statement)))

    (define (bind statement index value)
      (if (string? value)
          (let ((bytes (string->utf8 value)))
            (c-bind-text statement index bytes (bytevector-length bytes) copy-the-text))
          (c-bind-integer statement index value)))

    ;; Text is taken by its length, since it may hold null characters.
    (define (column statement index)
      (let ((type (c-column-type statement index)))
        (cond ((= type type-null) #f)
              ((= type type-integer) (c-column-integer statement index))
              (else (let* ((start (c-column-text statement index))
                           (bytes (make-bytevector (c-column-bytes statement index))))
                      (do ((at 0 (+ at 1))) ((= at (bytevector-length bytes)) (utf8->string bytes))
                        (bytevector-u8-set! bytes at (foreign-ref 'unsigned-8 start at))))))))

    (define (current-row statement)
      (do ((index (- (c-column-count statement) 1) (- index 1))
           (row '() (cons (column statement index) row)))
          ((< index 0) row)))

    ;; Runs one statement, in which each `?` stands for the next parameter: a string or an integer.
    ;; Gives its rows, as lists of strings, integers, and #f for NULL.
    (define (query database sql . parameters)
      (with-handle database
        (lambda (handle)
          (let ((statement (statement-for database handle sql)))
            (do ((index 1 (+ index 1)) (rest parameters (cdr rest))) ((null? rest))
              (check handle (bind statement index (car rest))))
            (let loop ((rows '()))
              (if (= (c-step statement) status-row)
                  (loop (cons (current-row statement) rows))
                  ;; Resetting gives the error of the last step, if it had one.
                  (begin (check handle (c-reset statement))
                         (reverse rows))))))))))
