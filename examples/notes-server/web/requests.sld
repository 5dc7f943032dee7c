;;; Reading HTTP/1.1 requests from a binary port, within fixed limits.

(define-library (web requests)
  (import (scheme base) (scheme char) (srfi 1) (only (srfi 13) string-index string-trim-both
                                                     string-every string-tokenize))
  (export read-request request-method request-path request-body request-keeps-alive?
          refuse refusal? refusal-status refusal-reason decimal->integer)
  (begin
    ;; The request line and the headers together, and the body.
    (define max-head-bytes 8192)
    (define max-body-bytes 65536)

    (define-record-type request
      (make-request method path body keeps-alive?)
      request?
      (method request-method)           ; a string, such as "GET"
      (path request-path)
      (body request-body)               ; a bytevector
      (keeps-alive? request-keeps-alive?))

    ;; Raised to answer a request with an error.
    (define-record-type refusal
      (make-refusal status reason)
      refusal?
      (status refusal-status)
      (reason refusal-reason))

    (define (refuse status . reason) (raise (make-refusal status (apply string-append reason))))

    ;; Unlike `string->number`, this takes nothing but a few digits.
    (define (decimal->integer text)
      (and (<= 1 (string-length text) 18)
           (string-every (lambda (char) (char<=? #\0 char #\9)) text)
           (string->number text)))

    ;; Gives the lines before the first empty one, or #f if the client has hung up.
    (define (read-head port)
      (let loop ((room max-head-bytes) (chars '()) (lines '()))
        (let ((byte (read-u8 port)))
          (cond ((eof-object? byte) #f)
                ((= room 0)
                 (refuse 431 "the headers are longer than "
                         (number->string max-head-bytes) " bytes"))
                ((= byte 13) (loop (- room 1) chars lines))
                ((not (= byte 10)) (loop (- room 1) (cons (integer->char byte) chars) lines))
                ((pair? chars) (loop (- room 1) '() (cons (list->string (reverse chars)) lines)))
                ((pair? lines) (reverse lines))
                (else (loop (- room 1) '() '()))))))

    (define (parse-header line)
      (let ((colon (or (string-index line #\:) (refuse 400 "a header has no colon"))))
        (cons (string-downcase (substring line 0 colon))
              (string-trim-both (substring line (+ colon 1) (string-length line))))))

    (define (header headers name default)
      (let ((found (filter (lambda (entry) (string=? (car entry) name)) headers)))
        (cond ((null? found) default)
              ((null? (cdr found)) (cdar found))
              (else (refuse 400 "the header " name " is repeated")))))

    (define (body-length headers)
      (when (header headers "transfer-encoding" #f)
        (refuse 411 "a body needs a Content-Length"))
      (let ((length (or (decimal->integer (header headers "content-length" "0"))
                        (refuse 400 "the Content-Length is not a number"))))
        (when (> length max-body-bytes)
          (refuse 413 "the body is longer than " (number->string max-body-bytes) " bytes"))
        length))

    (define (keeps-alive? version headers)
      (and (string=? version "HTTP/1.1")
           (not (string-ci=? (header headers "connection" "") "close"))))

    ;; Gives #f if the client hangs up before the end of a request.
    (define (read-request port)
      (let ((lines (read-head port)))
        (and lines
             (let ((words (string-tokenize (car lines)))
                   (headers (map parse-header (cdr lines))))
               (unless (and (= (length words) 3) (member (third words) '("HTTP/1.0" "HTTP/1.1")))
                 (refuse 400 "the first line is not like GET /path HTTP/1.1"))
               (let* ((length (body-length headers))
                      (body (read-bytevector length port)))
                 (and (bytevector? body)
                      (= (bytevector-length body) length)
                      (make-request (first words) (second words) body
                                    (keeps-alive? (third words) headers))))))))))
