;;; Runs the operations on ports that have a pipe, a terminal or a socket under them, so that only
;;; the calling thread waits. See `ports/streams/` in the runtime for the other half.

(define-library (brolga internal threads streams)
  (import (brolga internal primitives)
          (brolga internal arguments)
          (brolga internal threads lives)
          (brolga internal threads waiting))
  (export serve-stream)
  (begin
    ;; Given #f, a port's server gives its custom device, and there is none.
    (define (serve-stream operation)
      (and operation
           (begin
             (%allow-stalls!)
             (let* ((result (operation))
                    (stalls (%take-stalls!)))
               (if (and (pair? stalls) (rarely (wait-out stalls)))
                   (serve-stream operation)
                   result)))))

    ;; Says whether the operation is to be run again.
    (define (wait-out stalls)
      (and (pair? stalls)
           (let ((stream (caar stalls))
                 (detail (cdar stalls)))
             (case detail
               ((#f) (drain stream) (wait-out (cdr stalls)))
               ;; A thread that reads must not wait for its prompt to be read.
               ((#t) (launch! (thread-for (lambda () (drain stream)) 'prompt))
                     (wait-out (cdr stalls)))
               (else (await-input stream detail) #t)))))

    ;; Says whether the wait ended in time.
    (define (wait-on stream channel-of deadline)
      (let ((descriptor (%stream-descriptor stream)))
        (or (not descriptor) (wait-for-channel (channel-of descriptor) deadline))))

    (define (deadline-of stream) (deadline-in (%stream-timeout stream)))

    (define (drain stream)
      (unless (%drain-stream! stream (wait-on stream writing-channel (deadline-of stream)))
        (drain stream)))

    ;; Up to so many bytes of text, an operation is run again whenever more arrive.
    (define little-text 16384)

    (define bytes-per-microsecond 100)

    ;; Running it again means going over what it has seen. Lest a long line take quadratic time,
    ;; that waits until there is twice as much, or until the input has paused for about as long as
    ;; it takes.
    (define (await-input stream seen)
      (cond ((not (wait-on stream reading-channel (deadline-of stream))) (%expire-stream! stream))
            ((%> seen little-text)
             (let ((patience (quotient seen bytes-per-microsecond)))
               (do () ((or (%prefetch-stream! stream seen)
                           (not (wait-on stream reading-channel (deadline-in patience))))))))))))
