;; Streams are lazy, and remember what they have computed.
(begin (import (examples)))

(define (from n) (cons-stream n (from (+ n 1))))
(define (sieve s)
  (cons-stream (stream-car s)
               (sieve (stream-filter (lambda (n) (> (remainder n (stream-car s)) 0))
                                     (stream-cdr s)))))
(define fibs (cons-stream 0 (cons-stream 1 (stream-map + fibs (stream-cdr fibs)))))

(show (stream->list (sieve (from 2)) 6) (stream-ref fibs 80))
(show (stream->list (stream-head (stream-map square (from 1)) 3))
      (stream-first (stream-tail fibs 7)))
(show (stream->list (stream-append (stream 1) stream-nil (list->stream '(2 3)) (from 10)) 5))
(show (stream->list (stream 1 2) 5) (stream->list (stream-map + (stream 1 2) (from 10))))
(show (stream-pair? fibs) (stream-pair? '(1 2)) (stream-null? the-empty-stream)
      (empty-stream? fibs) (stream-null? (stream-rest (stream 1))))
(stream-for-each (lambda items (show items)) (stream 'a 'b) (from 0))

(define forced 0)
(define counted (cons-stream 'head (begin (set! forced (+ forced 1)) (stream 'tail))))
(show (stream->list counted 1) forced)
(show (stream->list counted) (stream->list counted) forced)

(for-cases (thunk (lambda () (stream-cdr the-empty-stream)) (lambda () (stream-ref (stream 1) 1))
                  (lambda () (stream-head (stream 1) 2)))
  (guard (e (#t (show (error-object-message e)))) (thunk)))
