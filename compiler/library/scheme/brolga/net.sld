;;; What SRFI 106's sockets lack: a server at one address, the addresses of a socket, and timeouts.

(define-library (brolga net)
  (import (brolga internal net opening)
          (brolga internal net sockets))
  (export make-listening-socket make-connected-socket
          socket-local-address socket-local-port socket-peer-address socket-peer-port
          socket-timeout set-socket-timeout! socket-timeout-error?))
