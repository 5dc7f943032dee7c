;; SRFI 106 and (brolga net), on loopback addresses, with a thread at each end. Stress interval: 500
(import (scheme base) (scheme read) (scheme write) (srfi 18) (srfi 106) (brolga net)
        (only (rnrs io ports) transcoded-port make-transcoder utf-8-codec get-bytevector-some)
        (only (srfi 115) regexp-replace-all)
        (report))

(define (service-of server) (number->string (socket-local-port server)))
(define (send socket text) (socket-send socket (string->utf8 text)))
(define (receive socket . more) (utf8->string (apply socket-recv socket more)))
(define (textual port) (transcoded-port port (make-transcoder (utf-8-codec))))

;; The system chooses the ports, so they are left out of messages.
(define-syntax complaint
  (syntax-rules ()
    ((_ expression)
     (regexp-replace-all '(: ":" (+ num) ": ") (car (failure expression)) ":PORT: "))))

(define server (make-listening-socket "127.0.0.1" "0"))

;; Calls a procedure on the two ends of a new connection.
(define (connected receiver)
  (call-with-socket (make-client-socket "127.0.0.1" (service-of server))
    (lambda (client)
      (call-with-socket (socket-accept server) (lambda (peer) (receiver client peer))))))

(show "a server" server (socket? server) (socket? 5) (socket-local-address server))

(connected
 (lambda (client peer)
   (show "the ends know each other"
         (socket-peer-address client)
         (= (socket-peer-port client) (socket-local-port server))
         (= (socket-peer-port peer) (socket-local-port client)))
   (show "sending gives the length" (send client "hello") (send client ""))
   (show "a peek, a part, the rest"
         (receive peer 4 (message-type peek)) (receive peer 2)
         (receive peer 100 (message-type none)))
   (spawn (lambda () (for-each (lambda (part) (thread-sleep! 0.005) (send client part))
                               '("a" "b" "c" "d" "e"))))
   (show "waiting for all"
         (receive peer 2 (message-type peek wait-all)) (receive peer 5 *msg-waitall*))
   (socket-send client (bytevector 33) *msg-oob*)
   (send client "after")
   (receive peer 1 *msg-peek*)
   (show "urgent data" (receive peer 1 (message-type oob)) (receive peer 5 *msg-waitall*))
   (send client "last")
   (socket-shutdown client (shutdown-method write))
   (show "the end of the stream" (receive peer 9 *msg-waitall*) (socket-recv peer 9))
   (send peer "still open")
   (show "the other way" (receive client 10 *msg-waitall*))))

;;; Ports

(connected
 (lambda (client peer)
   (let ((in (textual (socket-input-port peer)))
         (bytes (string->utf8 "first λine\n(a \"datum\" (in #\\( pieces)) tail!")))
     (show "nothing is ready" (char-ready? in))
     (spawn (lambda ()
              (do ((at 0 (+ at 1))) ((= at (bytevector-length bytes)))
                (socket-send client (bytevector-copy bytes at (+ at 1)))
                (thread-sleep! 0.0005))
              (socket-shutdown client *shut-wr*)))
     (let* ((line (read-line in)) (datum (read in)) (string (read-string 5 in))
            (char (read-char in)))
       (show "text that comes a byte at a time" line datum string char (read-char in))))))

;; Each writer has more than the system will hold, and neither may cut into the other's.
(connected
 (lambda (client peer)
   (let* ((size 6000000)
          (out (socket-output-port client))
          (in (socket-input-port peer))
          (writer (lambda (byte)
                    (spawn (lambda () (write-bytevector (make-bytevector size byte) out)))))
          (writers (list (writer 1) (writer 2)))
          (first (read-bytevector size in))
          (second (make-bytevector size)))
     (read-bytevector! second in)
     (for-each thread-join! writers)
     (show "two large writes arrive whole"
           (equal? first (make-bytevector size 1)) (equal? second (make-bytevector size 2)))
     (close-port out)
     (send client "!")
     (show "a socket outlasts its port" (get-bytevector-some in)))))

(connected
 (lambda (client peer)
   (spawn (lambda ()
            (do ((part 0 (+ part 1))) ((= part 40))
              (socket-send client (make-bytevector 5000 120))
              (thread-sleep! 0.0002))
            (send client "\n")))
   (show "a long line" (string-length (read-line (textual (socket-input-port peer)))))))

(connected
 (lambda (client peer)
   (let* ((in (textual (socket-input-port peer)))
          (readers (map (lambda (n) (spawn (lambda () (read-line in)))) '(1 2 3))))
     (thread-yield!)
     (send client "same\nsame\nsame\n")
     (show "three threads read one port" (map thread-join! readers)))))

(let* ((count 100)
       (echo (lambda (peer)
               (socket-send peer (socket-recv peer 8 *msg-waitall*))
               (socket-close peer)))
       (ask (lambda (n)
              (call-with-socket (make-connected-socket "localhost" (socket-local-port server) 100)
                (lambda (client)
                  (socket-send client (make-bytevector 8 n))
                  (bytevector-u8-ref (socket-recv client 8) 0))))))
  (spawn (lambda ()
           (do ((n 0 (+ n 1))) ((= n count))
             (let ((peer (socket-accept server))) (spawn (lambda () (echo peer)))))))
  (show "the sum of a hundred clients' answers"
        (do ((n 0 (+ n 1)) (clients '() (cons (spawn (lambda () (ask n))) clients)))
            ((= n count) (apply + (map thread-join! clients))))))

;;; Failures

(connected
 (lambda (client peer)
   (set-socket-timeout! client 1/100)
   (show "a timeout" (socket-timeout client) (socket-timeout peer))
   (show "receiving" (complaint (socket-recv client 1)))
   (let ((in (textual (socket-input-port client))))
     (send peer "half a ")
     (show "reading" (guard (e (#t (socket-timeout-error? e))) (read-line in)))
     (send peer "line\n")
     (set-socket-timeout! client #f)
     (show "nothing was lost" (read-line in)))
   (set-socket-timeout! client 0.01)
   (show "sending" (complaint (socket-send client (make-bytevector 20000000 0))))
   (show "writing" (complaint (write-bytevector (make-bytevector 20000000 0)
                                                (socket-output-port client))))))

(connected
 (lambda (client peer)
   (socket-close peer)
   (let ((out (socket-output-port client)))
     (show "a peer that has hung up" (complaint (do ((n 0 (+ n 1))) ((= n 1000)) (send client "?")
                                                  (thread-sleep! 0.001))))
     (show "through a port" (complaint (write-u8 0 out))))))

(connected
 (lambda (client peer)
   (let ((receiver (spawn (lambda () (complaint (socket-recv peer 1)))))
         (reader (spawn (lambda () (complaint (read-u8 (socket-input-port peer)))))))
     (thread-sleep! 0.005)
     (socket-close peer)
     (show "closed under a receiver" (thread-join! receiver))
     (show "closed under a reader" (thread-join! reader)))))

(set-socket-timeout! server 0)
(show "no client" (complaint (socket-accept server)))
(show "a port that is taken" (complaint (make-listening-socket "127.0.0.1" (service-of server))))

;; The local port of a connection is taken, and yet nothing listens there.
(connected
 (lambda (client peer)
   (show "no server" (complaint (make-client-socket "127.0.0.1" (service-of client))))))
(show "a name where numbers are wanted"
      (failure (make-client-socket "localhost" "80" *af-inet* *sock-stream* *ai-numerichost*)))
(show "no such port" (failure (make-listening-socket "127.0.0.1" "65536")))
(show "wrong arguments"
      (failure (make-server-socket 'service))
      (failure (make-listening-socket #f "0"))
      (failure (socket-recv server -1))
      (failure (socket-shutdown server 0))
      (failure (address-family unix)))

;;; Datagrams and flags

(let* ((server (make-listening-socket "127.0.0.1" "0" (socket-domain datagram)))
       (client (make-client-socket "127.0.0.1" (service-of server) (address-family inet)
                                   *sock-dgram* (address-info numerichost) (ip-protocol udp))))
  (send client "one")
  (send client "two")
  (show "datagrams stay apart" (receive server 100 *msg-waitall*) (receive server 100))
  (send server "reply")
  (show "the server answers the sender" (receive client 100)))

(show "flags by name"
      (equal? (list (address-family inet6) (address-family unspec) (socket-domain stream)
                    (ip-protocol ip) (ip-protocol tcp) (ip-protocol udp)
                    (shutdown-method read) (shutdown-method read write)
                    (address-info canoname v4mapped all addrconfig))
              (list *af-inet6* *af-unspec* *sock-stream* *ipproto-ip* *ipproto-tcp* *ipproto-udp*
                    *shut-rd* *shut-rdwr*
                    (socket-merge-flags *ai-canonname* *ai-v4mapped* *ai-all* *ai-addrconfig*))))
(show "purging" (= (socket-purge-flags (message-type peek oob) *msg-oob* *msg-waitall*) *msg-peek*))
