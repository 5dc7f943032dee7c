;;; A JSON-over-HTTP server on 127.0.0.1 that keeps notes in an SQLite database.
;;;
;;;     brolga build examples/notes-server/notes.scm
;;;     ./notes notes.db 8080
;;;     curl -d '{"text": "feed the cranes"}' http://127.0.0.1:8080/notes
;;;
;;;     GET /notes          the latest 100 notes, newest first
;;;     POST /notes         adds a note, given {"text": "..."}
;;;     GET /notes/ID       one note, as {"id": ID, "text": "..."}
;;;     PUT /notes/ID       replaces its text
;;;     DELETE /notes/ID    removes it
;;;
;;; A request may have 8 KB of headers and a body of 64 KB. Ctrl-C or SIGTERM closes the database
;;; and ends the server. It needs SQLite 3.35 or later, which is Debian's `libsqlite3-0`.

(import (scheme base)
        (scheme process-context)
        (only (srfi 13) string-prefix?)
        (srfi 180)
        (brolga net)
        (only (brolga process) set-signal-handler!)
        (database sqlite)
        (web requests)
        (web server))

(define (row->json row) `((id . ,(car row)) (text . ,(cadr row))))

(define (only-note rows)
  (if (null? rows) (refuse 404 "there is no such note") (row->json (car rows))))

(define (text-in request)
  (let* ((json (guard (problem ((error-object? problem) #f) ((json-error? problem) #f))
                 (parameterize ((json-nesting-depth-limit 32))
                   (json-read (open-input-string (utf8->string (request-body request)))))))
         (entry (and (list? json) (assq 'text json))))
    (if (and entry (string? (cdr entry)))
        (cdr entry)
        (refuse 400 "the body must be JSON like {\"text\": \"...\"}"))))

(define (handle-collection database request)
  (case (string->symbol (request-method request))
    ((GET)
     (let ((rows (query database "SELECT id, text FROM notes ORDER BY id DESC LIMIT 100")))
       (values 200 (list->vector (map row->json rows)))))
    ((POST)
     (values 201 (only-note (query database "INSERT INTO notes (text) VALUES (?) RETURNING id, text"
                                   (text-in request)))))
    (else (refuse 405 "/notes takes GET and POST"))))

(define (handle-note database request id)
  (only-note
   (case (string->symbol (request-method request))
     ((GET) (query database "SELECT id, text FROM notes WHERE id = ?" id))
     ((PUT) (query database "UPDATE notes SET text = ? WHERE id = ? RETURNING id, text"
                   (text-in request) id))
     ((DELETE) (query database "DELETE FROM notes WHERE id = ? RETURNING id, text" id))
     (else (refuse 405 "a note takes GET, PUT and DELETE")))))

(define (handle database request)
  (let ((path (request-path request))
        (prefix "/notes/"))
    (cond ((string=? path "/notes") (handle-collection database request))
          ((and (string-prefix? prefix path)
                (decimal->integer (string-copy path (string-length prefix))))
           => (lambda (id) (values 200 (handle-note database request id))))
          (else (refuse 404 "there is nothing at that path")))))

(define (main path port)
  (let ((database (open-database path))
        (server (make-listening-socket "127.0.0.1" port)))
    (define (stop signal)
      (close-database database)
      (exit))
    (query database "CREATE TABLE IF NOT EXISTS notes (id INTEGER PRIMARY KEY AUTOINCREMENT,
                                                       text TEXT NOT NULL)")
    (set-signal-handler! 'SIGINT stop)
    (set-signal-handler! 'SIGTERM stop)
    (write-string (string-append "listening on http://127.0.0.1:"
                                 (number->string (socket-local-port server)) "\n"))
    (flush-output-port)
    (serve server (lambda (request) (handle database request)))))

(let ((arguments (cdr (command-line))))
  (case (length arguments)
    ((1) (main (car arguments) "0"))
    ((2) (main (car arguments) (cadr arguments)))
    (else (write-string "usage: notes DATABASE [PORT]\n" (current-error-port))
          (exit 2))))
