;;; Making sockets: looking up an address, and then connecting to it or listening at it.

(define-library (brolga internal net opening)
  (import (scheme base)
          (scheme case-lambda)
          (only (brolga internal primitives)
                %wrong-type %resolve-address %finish-resolving
                %listen-at %begin-connecting %finish-connecting)
          (brolga internal arguments)
          (brolga internal net flags)
          (only (brolga internal net sockets) wrap-socket persist check-timeout)
          (brolga internal system errors)
          (only (brolga internal threads waiting) deadline-after reading-channel writing-channel))
  (export make-client-socket make-server-socket make-connected-socket make-listening-socket)
  (begin
    (define (check-choice who expected value . choices)
      (unless (memv value choices) (%wrong-type who expected value)))

    ;; A host of #f stands for every address of this machine.
    (define (addresses-of who host service family type protocol flags deadline)
      (unless (or (string? service) (exact-integer? service))
        (%wrong-type who "a service's name, or a port number" service))
      (check-choice who "an address family" family *af-unspec* *af-inet* *af-inet6*)
      (check-choice who "a type of socket" type *sock-stream* *sock-dgram*)
      (check-choice who "a protocol" protocol *ipproto-ip* *ipproto-tcp* *ipproto-udp*)
      (check-flags who "flags from address-info"
                   (+ *ai-canonname* *ai-numerichost* *ai-v4mapped* *ai-all* *ai-addrconfig*)
                   flags)
      (let* ((name (if (string? service) service (number->string service)))
             (answer (%resolve-address who host name (vector family type protocol flags))))
        (if (vector? answer)
            (let ((stream (vector-ref answer 0)))
              (persist stream reading-channel deadline
                       (lambda (in-time?) (%finish-resolving who stream in-time?))))
            answer)))

    ;; Tries each address in turn. If all fail, the error is that of the first.
    (define (open-any addresses open)
      (define (attempt address) (retrying-after-collection (lambda () (open address))))
      (if (null? (cdr addresses))
          (attempt (car addresses))
          (guard (problem ((posix-error? problem)
                           (guard (later ((posix-error? later) (raise problem)))
                             (open-any (cdr addresses) open))))
            (attempt (car addresses)))))

    (define (connect who host service family type flags protocol seconds)
      (check who string? "a string" host)
      (let* ((deadline (deadline-after seconds))
             (addresses (addresses-of who host service family type protocol flags deadline)))
        (open-any addresses
                  (lambda (address)
                    (let ((stream (%begin-connecting who address type protocol)))
                      (persist stream writing-channel deadline
                               (lambda (in-time?) (%finish-connecting who stream in-time?)))
                      (wrap-socket stream type))))))

    (define (listen who host service family type protocol)
      (let ((addresses (addresses-of who host service family type protocol 0 #f)))
        ;; A second address would be no remedy for a port that is taken.
        (open-any (list (car addresses))
                  (lambda (address)
                    (wrap-socket (%listen-at who address type protocol (string? host)) type)))))

    (define usual-flags (+ *ai-v4mapped* *ai-addrconfig*))

    ;; Connects to a service, such as "80" or "http", on a host. By default the socket is a stream
    ;; over IPv4, or over IPv6 if the host is written as such an address.
    (define make-client-socket
      (case-lambda
        ((host service)
         (let ((ipv6? (and (string? host) (memv #\: (string->list host)))))
           (make-client-socket host service (if ipv6? *af-inet6* *af-inet*))))
        ((host service family) (make-client-socket host service family *sock-stream*))
        ((host service family type) (make-client-socket host service family type usual-flags))
        ((host service family type flags)
         (make-client-socket host service family type flags *ipproto-ip*))
        ((host service family type flags protocol)
         (connect 'make-client-socket host service family type flags protocol #f))))

    ;; Makes a socket that waits for clients at every address of this machine, by default for
    ;; streams over IPv4. `make-listening-socket` of `(brolga net)` takes one address instead.
    (define make-server-socket
      (case-lambda
        ((service) (make-server-socket service *af-inet*))
        ((service family) (make-server-socket service family *sock-stream*))
        ((service family type) (make-server-socket service family type *ipproto-ip*))
        ((service family type protocol)
         (listen 'make-server-socket #f service family type protocol))))

    ;; Connects a stream to a service on a host, over IPv4 or IPv6, giving up after so many seconds.
    (define make-connected-socket
      (case-lambda
        ((host service) (make-connected-socket host service #f))
        ((host service seconds)
         (check-timeout 'make-connected-socket seconds)
         (connect 'make-connected-socket host service *af-unspec* *sock-stream* *ai-addrconfig*
                  *ipproto-ip* seconds))))

    ;; Makes a server socket at one address alone, such as "127.0.0.1" or "::1". The service "0"
    ;; lets the system choose a port. The type is `*sock-stream*` unless it is given.
    (define make-listening-socket
      (case-lambda
        ((host service) (make-listening-socket host service *sock-stream*))
        ((host service type)
         (check 'make-listening-socket string? "a string" host)
         (listen 'make-listening-socket host service *af-unspec* type *ipproto-ip*))))))
