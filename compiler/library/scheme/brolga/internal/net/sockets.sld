;;; Operations on sockets. The runtime's never wait, so each is tried until it succeeds or fails.

(define-library (brolga internal net sockets)
  (import (scheme base)
          (scheme case-lambda)
          (only (brolga internal primitives)
                %wrong-type %stream-descriptor %stream-timeout %set-stream-timeout!
                %socket-accept %socket-send %socket-recv %socket-shutdown %socket-close
                %socket-port %socket-address %bytevector-append)
          (brolga internal arguments)
          (brolga internal net flags)
          (brolga internal system errors)
          (brolga internal threads waiting))
  (export socket? socket-accept socket-send socket-recv socket-shutdown socket-close
          socket-input-port socket-output-port call-with-socket
          socket-local-address socket-local-port socket-peer-address socket-peer-port
          socket-timeout set-socket-timeout! socket-timeout-error?
          ;; For the other parts.
          wrap-socket persist check-timeout)
  (begin
    (define-record-type %socket
      (wrap-socket stream type)
      socket-record?
      (stream socket-stream)
      (type socket-type))

    ;; Whether an object is a socket.
    (define (socket? object) (socket-record? object))

    (define (stream-of who socket)
      (check who socket? "a socket" socket)
      (socket-stream socket))

    ;; Calls `attempt` until it gives a result, and waits for the channel in between. Once the
    ;; deadline has passed, `attempt` is given #f, and must succeed or fail.
    (define (persist stream channel-of deadline attempt)
      (let loop ((in-time? #t))
        (or (attempt in-time?)
            (let ((descriptor (%stream-descriptor stream)))
              (loop (or (not descriptor) (wait-for-channel (channel-of descriptor) deadline)))))))

    (define (deadline-of stream) (deadline-in (%stream-timeout stream)))

    ;; Waits for a client to connect to a server socket, and gives a new socket for that connection.
    (define (socket-accept socket)
      (let* ((stream (stream-of 'socket-accept socket))
             (accept (lambda (in-time?)
                       (retrying-after-collection (lambda () (%socket-accept stream in-time?))))))
        (wrap-socket (persist stream reading-channel (deadline-of stream) accept) *sock-stream*)))

    (define (check-message-flags who flags)
      (check-flags who "flags from message-type" (+ *msg-peek* *msg-oob* *msg-waitall*) flags))

    ;; Sends all of a bytevector, and gives its length. A datagram server sends to whoever it last
    ;; received from.
    (define socket-send
      (case-lambda
        ((socket bytevector) (socket-send socket bytevector 0))
        ((socket bytevector flags)
         (let ((stream (stream-of 'socket-send socket)))
           (check 'socket-send bytevector? "a bytevector" bytevector)
           (check-message-flags 'socket-send flags)
           (let loop ((start 0))
             (let* ((send (lambda (in-time?) (%socket-send stream bytevector start flags in-time?)))
                    (end (+ start (persist stream writing-channel (deadline-of stream) send))))
               (if (< end (bytevector-length bytevector)) (loop end) end)))))))

    ;; Waits for data, and gives a bytevector of at most `size` bytes. It is empty if the peer has
    ;; finished sending.
    (define socket-recv
      (case-lambda
        ((socket size) (socket-recv socket size 0))
        ((socket size flags)
         (let ((stream (stream-of 'socket-recv socket)))
           (check-count 'socket-recv size)
           (check-message-flags 'socket-recv flags)
           (if (and (= flags *msg-waitall*) (= (socket-type socket) *sock-stream*))
               (receive-all stream size)
               (receive stream size flags (deadline-of stream)))))))

    ;; The system cannot say when a socket that is readable has more, so a peek looks again so
    ;; often.
    (define seconds-between-peeks 0.001)

    (define (receive stream size flags deadline)
      (let ((result (persist stream reading-channel deadline
                             (lambda (in-time?)
                               (%socket-recv stream size flags
                                             (and in-time? (not (passed? deadline))))))))
        (cond ((bytevector? result) result)
              (else (wait-for-seconds seconds-between-peeks)
                    (receive stream size flags deadline)))))

    (define (receive-all stream size)
      (let loop ((left size) (parts '()))
        (let ((part (receive stream left 0 (deadline-of stream))))
          (if (< 0 (bytevector-length part) left)
              (loop (- left (bytevector-length part)) (cons part parts))
              (%bytevector-append (reverse (cons part parts)))))))

    ;; Stops a connection's traffic in one direction or both, as `shutdown-method` names them.
    (define (socket-shutdown socket how)
      (let ((stream (stream-of 'socket-shutdown socket)))
        (unless (memv how (list *shut-rd* *shut-wr* *shut-rdwr*))
          (%wrong-type 'socket-shutdown "flags from shutdown-method" how))
        (%socket-shutdown stream (has-flag? how *shut-rd*) (has-flag? how *shut-wr*))))

    ;; Closes a socket, if it is open. Any thread that waits for it gets an error.
    (define (socket-close socket) (%socket-close (stream-of 'socket-close socket)))

    ;; A new binary port that reads from a socket. Closing it leaves the socket open.
    (define (socket-input-port socket)
      (%socket-port 'socket-input-port (stream-of 'socket-input-port socket) #f))

    ;; A new binary port that sends each write at once. Closing it leaves the socket open.
    (define (socket-output-port socket)
      (%socket-port 'socket-output-port (stream-of 'socket-output-port socket) #t))

    ;; Calls a procedure on a socket, closes the socket if that returns, and gives the results.
    (define (call-with-socket socket procedure)
      (check 'call-with-socket socket? "a socket" socket)
      (check-procedure 'call-with-socket procedure)
      ;; Several results are one object, so a variable can hold them.
      (let ((results (procedure socket)))
        (socket-close socket)
        results))

    (define (address-of who socket peer?) (%socket-address who (stream-of who socket) peer?))

    ;; The address that a socket is bound to, as a string such as "127.0.0.1" or "::1".
    (define (socket-local-address socket) (car (address-of 'socket-local-address socket #f)))

    ;; The number of a socket's own port. For a server on the service "0", the system has chosen it.
    (define (socket-local-port socket) (cdr (address-of 'socket-local-port socket #f)))

    ;; The address at the other end of a connection, or that of the latest datagram's sender.
    (define (socket-peer-address socket) (car (address-of 'socket-peer-address socket #t)))

    ;; The number of the port at the other end of a connection, or of the latest datagram's sender.
    (define (socket-peer-port socket) (cdr (address-of 'socket-peer-port socket #t)))

    (define (check-timeout who seconds)
      (unless (or (not seconds) (and (real? seconds) (>= seconds 0)))
        (%wrong-type who "a non-negative number of seconds, or #f" seconds)))

    ;; Makes it an error for a socket, or a port on it, to wait longer than this without progress.
    ;; #f sets no limit, which is how each socket starts.
    (define (set-socket-timeout! socket seconds)
      (let ((stream (stream-of 'set-socket-timeout! socket)))
        (check-timeout 'set-socket-timeout! seconds)
        (%set-stream-timeout! stream (microseconds-in seconds))))

    ;; A socket's timeout as an inexact number of seconds, or #f if it has none.
    (define (socket-timeout socket)
      (let ((microseconds (%stream-timeout (stream-of 'socket-timeout socket))))
        (and microseconds (/ microseconds 1e6))))

    ;; Whether an object is the error that a socket raises when it has waited for too long.
    (define (socket-timeout-error? object)
      (and (posix-error? object) (eq? (posix-error-name object) 'ETIMEDOUT)))))
