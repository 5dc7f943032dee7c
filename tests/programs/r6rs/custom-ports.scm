;;; Custom ports serve the procedures of both standards, however little they move at a time.

(import (scheme base) (scheme read) (scheme write) (rnrs conditions) (rnrs io ports) (examples))

(define (message-of thunk) (guard (e (#t (error-object-message e))) (thunk)))

(define (trickle text positions?)
  (let ((at 0))
    (make-custom-textual-input-port
     "trickle"
     (lambda (target start count)
       (cond ((= at (string-length text)) 0)
             (else (string-set! target start (string-ref text at))
                   (set! at (+ at 1))
                   1)))
     (and positions? (lambda () (list 'at at)))
     (and positions? (lambda (position) (set! at (cadr position))))
     #f)))

(let ((in (trickle "λx line\r\n(a \"b)\" #\\( . c) tail" #f)))
  ;; Reading.
  (show in (peek-char in) (read-string 2 in) (read-line in) (char-ready? in) (read in)
        (port-eof? in) (get-string-all in) (read-char in) (port-has-port-position? in)))

(let* ((in (trickle "abc" #t))
       (mark (begin (get-char in) (lookahead-char in) (port-position in))))
  ;; Textual positions.
  (show mark (get-string-all in) (begin (set-port-position! in mark) (get-char in))))

(let* ((datum (make-list 3000 '(word "a ( string" #\))))
       (text (call-with-string-output-port (lambda (out) (write datum out)))))
  (report "a long datum comes back" (equal? datum (read (trickle text #f)))))

;; A device that holds eight bytes, and moves at most three at a time.
(define (disk store note)
  (let ((at 0))
    (define (moved count)
      (set! at (+ at count))
      count)
    (define (room count) (min count 3 (- (bytevector-length store) at)))
    (make-custom-binary-input/output-port
     "disk"
     (lambda (target start count)
       (bytevector-copy! target start store at (+ at (room count)))
       (moved (room count)))
     (lambda (source start count)
       (bytevector-copy! store at source start (+ start (room count)))
       (moved (room count)))
     (lambda () at)
     (lambda (position) (set! at position))
     note)))

(let* ((store (bytevector 0 1 2 3 4 5 6 7))
       (closings 0)
       (port (disk store (lambda () (set! closings (+ closings 1)))))
       (target (make-bytevector 4 0)))
  ;; One position.
  (show (read-u8 port) (port-position port)
        (begin (write-bytevector (bytevector 9 9 9 9) port) (bytevector-copy store))
        (read-bytevector! target port) target
        (begin (set-port-position! port 4) (get-bytevector-n port 2)))
  (close-port port)
  (close-port port)
  ;; Closed.
  (show closings (message-of (lambda () (get-u8 port)))))

(let* ((store (make-bytevector 8 32))
       (binary (disk store (lambda () (report "closing the transcoded port"))))
       (port (transcoded-port binary (make-transcoder (latin-1-codec) 'crlf))))
  (close-port binary)
  (display "é\nz" port)
  (set-port-position! port 0)
  ;; Transcoded.
  (show store (get-line port) (port-position port) (get-char port))
  (close-port port))

(let* ((parts '())
       (out (make-custom-textual-output-port
             "parts"
             (lambda (text start count)
               (set! parts (cons (substring text start (+ start count)) parts))
               count)
             #f #f #f)))
  (parameterize ((current-output-port out))
    (write '(1 "λ"))
    (write-char #\!)
    (newline))
  (report "as the current port" (apply string-append (reverse parts))))

;; A procedure may leave by a continuation, and the port carries on from where it was.
(let* ((escape #f)
       (calls 0)
       (in (make-custom-binary-input-port
            "jumpy"
            (lambda (target start count)
              (set! calls (+ calls 1))
              (when (= calls 2) (escape 'escaped))
              (bytevector-u8-set! target start calls)
              1)
            #f #f #f)))
  ;; Escaping.
  (show (call/cc (lambda (k) (set! escape k) (get-bytevector-n in 3))) (get-bytevector-n in 3)))

(define (always result) (lambda arguments result))

;; Bad results.
(show (message-of (lambda () (get-u8 (make-custom-binary-input-port "" (always 'no) #f #f #f))))
      (message-of (lambda () (put-u8 (make-custom-binary-output-port "" (always 0) #f #f #f) 1)))
      (message-of (lambda ()
                    (port-position
                     (make-custom-textual-input/output-port "" (always 0) (always 1) #f #f #f)))))
