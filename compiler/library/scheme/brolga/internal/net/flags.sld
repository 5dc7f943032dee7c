;;; SRFI 106's constants and the macros that name them. The numbers are Linux's, on every processor.

(define-library (brolga internal net flags)
  (import (scheme base)
          (only (brolga internal primitives) %wrong-type %fixnum? %bitwise-and %bitwise-ior
                bitwise-not))
  (export address-family address-info socket-domain ip-protocol message-type shutdown-method
          socket-merge-flags socket-purge-flags
          *af-unspec* *af-inet* *af-inet6* *sock-stream* *sock-dgram*
          *ai-canonname* *ai-numerichost* *ai-v4mapped* *ai-all* *ai-addrconfig*
          *ipproto-ip* *ipproto-tcp* *ipproto-udp* *msg-peek* *msg-oob* *msg-waitall*
          *shut-rd* *shut-wr* *shut-rdwr*
          ;; For the other parts.
          check-flags has-flag?)
  (begin
    ;; The address family that stands for both IPv4 and IPv6.
    (define *af-unspec* 0)
    ;; The address family of IPv4.
    (define *af-inet* 2)
    ;; The address family of IPv6.
    (define *af-inet6* 10)

    ;; The type of socket that carries a stream of bytes over a connection.
    (define *sock-stream* 1)
    ;; The type of socket that carries separate messages, which may be lost.
    (define *sock-dgram* 2)

    ;; Asks a look-up for the host's canonical name too.
    (define *ai-canonname* 2)
    ;; Makes a look-up refuse a host that is not written as numbers.
    (define *ai-numerichost* 4)
    ;; Lets a look-up for IPv6 give IPv4 addresses in that form, if it finds no others.
    (define *ai-v4mapped* 8)
    ;; With `*ai-v4mapped*`, makes a look-up give both kinds of address.
    (define *ai-all* 16)
    ;; Makes a look-up of a name give only the families in which this machine has an address.
    (define *ai-addrconfig* 32)

    ;; The usual protocol for the socket's type.
    (define *ipproto-ip* 0)
    ;; The protocol TCP.
    (define *ipproto-tcp* 6)
    ;; The protocol UDP.
    (define *ipproto-udp* 17)

    ;; Sends or receives urgent data, which is one byte outside the stream.
    (define *msg-oob* 1)
    ;; Makes `socket-recv` leave what it gives to be received again.
    (define *msg-peek* 2)
    ;; Makes `socket-recv` wait for the whole size, or for the end of the stream.
    (define *msg-waitall* 256)

    ;; Makes `socket-shutdown` stop receiving.
    (define *shut-rd* 1)
    ;; Makes `socket-shutdown` stop sending, so that the peer sees the stream end.
    (define *shut-wr* 2)
    ;; Makes `socket-shutdown` stop both.
    (define *shut-rdwr* 3)

    (define (has-flag? flags flag) (= (%bitwise-and flags flag) flag))

    ;; `allowed` has all the bits that may be set.
    (define (check-flags who expected allowed flags)
      (unless (and (%fixnum? flags) (has-flag? allowed flags))
        (%wrong-type who expected flags)))

    (define (merged who all-flags)
      (let loop ((rest all-flags) (result 0))
        (cond ((null? rest) result)
              (else (check-flags who "socket flags" #xffff (car rest))
                    (loop (cdr rest) (%bitwise-ior result (car rest)))))))

    ;; The flags that are in any of the arguments.
    (define (socket-merge-flags . flags) (merged 'socket-merge-flags flags))

    ;; The flags that are in `base-flags` and in none of the other arguments.
    (define (socket-purge-flags base-flags . flags)
      (%bitwise-and (merged 'socket-purge-flags (list base-flags))
                    (bitwise-not (merged 'socket-purge-flags flags))))

    ;; The names are compared as symbols, since a program has its own `read` and `write`.
    (define (flags-named who expected names table)
      (merged who (map (lambda (name)
                         (cdr (or (assq name table) (%wrong-type who expected name))))
                       names)))

    ;; The address family called `inet`, `inet6` or `unspec`.
    (define-syntax address-family
      (syntax-rules ()
        ((_ name)
         (flags-named 'address-family "inet, inet6 or unspec" '(name)
                      `((inet . ,*af-inet*) (inet6 . ,*af-inet6*) (unspec . ,*af-unspec*))))))

    ;; The merged flags for a look-up, from `canoname`, `numerichost`, `v4mapped`, `all` and
    ;; `addrconfig`.
    (define-syntax address-info
      (syntax-rules ()
        ((_ name ...)
         (flags-named 'address-info "canoname, numerichost, v4mapped, all or addrconfig" '(name ...)
                      `((canoname . ,*ai-canonname*) (canonname . ,*ai-canonname*)
                        (numerichost . ,*ai-numerichost*) (v4mapped . ,*ai-v4mapped*)
                        (all . ,*ai-all*) (addrconfig . ,*ai-addrconfig*))))))

    ;; The type of socket called `stream` or `datagram`.
    (define-syntax socket-domain
      (syntax-rules ()
        ((_ name)
         (flags-named 'socket-domain "stream or datagram" '(name)
                      `((stream . ,*sock-stream*) (datagram . ,*sock-dgram*))))))

    ;; The protocol called `ip`, `tcp` or `udp`.
    (define-syntax ip-protocol
      (syntax-rules ()
        ((_ name)
         (flags-named 'ip-protocol "ip, tcp or udp" '(name)
                      `((ip . ,*ipproto-ip*) (tcp . ,*ipproto-tcp*) (udp . ,*ipproto-udp*))))))

    ;; The merged flags for sending or receiving, from `none`, `peek`, `oob` and `wait-all`.
    (define-syntax message-type
      (syntax-rules ()
        ((_ name ...)
         (flags-named 'message-type "none, peek, oob or wait-all" '(name ...)
                      `((none . 0) (peek . ,*msg-peek*) (oob . ,*msg-oob*)
                        (wait-all . ,*msg-waitall*))))))

    ;; What `socket-shutdown` is to stop: `read`, `write` or both.
    (define-syntax shutdown-method
      (syntax-rules ()
        ((_ name ...)
         (flags-named 'shutdown-method "read or write" '(name ...)
                      `((read . ,*shut-rd*) (write . ,*shut-wr*))))))))
