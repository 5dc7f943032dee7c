;;; A server that answers HTTP requests with JSON. Each connection has a thread of its own.

(define-library (web server)
  (import (scheme base) (scheme write) (srfi 18) (srfi 106) (srfi 180) (brolga net) (web requests))
  (export serve)
  (begin
    ;; A client that sends or takes nothing for this long loses its connection.
    (define idle-seconds 60)

    (define phrases
      '((200 . "OK") (201 . "Created") (400 . "Bad Request") (404 . "Not Found")
        (405 . "Method Not Allowed") (411 . "Length Required") (413 . "Content Too Large")
        (431 . "Request Header Fields Too Large") (500 . "Internal Server Error")))

    (define (log-error problem)
      (let ((port (current-error-port)))
        (display (if (error-object? problem) (error-object-message problem) problem) port)
        (when (error-object? problem)
          (for-each (lambda (irritant) (display " " port) (display irritant port))
                    (error-object-irritants problem)))
        (newline port)))

    (define (respond socket status json keep-alive?)
      (let* ((body (let ((port (open-output-string)))
                     (json-write json port)
                     (newline port)
                     (string->utf8 (get-output-string port))))
             (head (string-append
                    "HTTP/1.1 " (number->string status) " " (cdr (assv status phrases))
                    "\r\nContent-Type: application/json"
                    "\r\nContent-Length: " (number->string (bytevector-length body))
                    (if keep-alive? "" "\r\nConnection: close")
                    "\r\n\r\n")))
        (socket-send socket (bytevector-append (string->utf8 head) body))))

    (define (error-answer problem)
      (cond ((refusal? problem)
             (values (refusal-status problem) `((error . ,(refusal-reason problem)))))
            (else (log-error problem)
                  (values 500 '((error . "the server has failed"))))))

    ;; After a request that could not be read, there is no telling where the next one starts.
    (define (converse socket handle)
      (let ((port (socket-input-port socket)))
        (guard (problem ((refusal? problem)
                         (let-values (((status json) (error-answer problem)))
                           (respond socket status json #f)
                           (linger socket))))
          (let loop ()
            (let ((request (read-request port)))
              (when request
                (let-values (((status json) (guard (problem (#t (error-answer problem)))
                                              (handle request))))
                  (respond socket status json (request-keeps-alive? request)))
                (when (request-keeps-alive? request) (loop))))))))

    ;; Closing a socket that has unread data resets the connection, and the client may then lose the
    ;; answer. So a little more is read and dropped.
    (define (linger socket)
      (socket-shutdown socket *shut-wr*)
      (set-socket-timeout! socket 1)
      (do ((parts 0 (+ parts 1)))
          ((or (= parts 100) (= (bytevector-length (socket-recv socket 65536)) 0)))))

    (define (attend socket handle)
      (set-socket-timeout! socket idle-seconds)
      ;; A client that hangs up or falls silent is no news.
      (guard (problem ((not (file-error? problem)) (log-error problem))
                      (else #f))
        (converse socket handle))
      (socket-close socket))

    ;; Serves for ever. `handle` takes a request, and gives a status and a JSON value or refuses it.
    (define (serve server handle)
      (let ((socket (guard (problem ((file-error? problem) (log-error problem) #f))
                      (socket-accept server))))
        (if socket
            (thread-start! (make-thread (lambda () (attend socket handle))))
            ;; Descriptors have probably run out, until some client leaves.
            (thread-sleep! 0.1))
        (serve server handle)))))
