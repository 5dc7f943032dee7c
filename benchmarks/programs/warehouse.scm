;;; Simulates a warehouse, with R6RS records that inherit, hashtables and conditions.
(import (rnrs))

(define-record-type event (fields time))
(define-record-type (movement make-movement movement?)
  (parent event)
  (fields product count))
(define-record-type delivery (parent movement) (sealed #t))
(define-record-type order
  (parent movement)
  (fields customer)
  (sealed #t))
(define-record-type audit (parent event) (sealed #t))

(define-record-type shelf
  (fields name (mutable stock) (mutable sold))
  (protocol (lambda (new) (lambda (name) (new name 0 0)))))

(define-condition-type &shortage &error make-shortage shortage? (missing shortage-missing))

(define seed 1)
(define (random-below bound)
  (set! seed (mod (* seed 48271) 2147483647))
  (mod seed bound))

(define products
  (let ((names (make-vector 500)))
    (do ((i 0 (+ i 1))) ((= i 500) names)
      (vector-set! names i (string-append "product-" (number->string (* i 7919) 16))))))

(define shelves (make-hashtable string-hash string=?))
(define spending (make-eqv-hashtable))

(define (shelf-of name)
  (or (hashtable-ref shelves name #f)
      (let ((shelf (make-shelf name)))
        (hashtable-set! shelves name shelf)
        shelf)))

(define (random-event time)
  (let ((product (vector-ref products (random-below 500))))
    (cond ((zero? (mod time 5000)) (make-audit time))
          ((< (random-below 100) 30) (make-delivery time product (+ 5 (random-below 20))))
          (else (make-order time product (+ 1 (random-below 10)) (random-below 2000))))))

(define (take-stock! shelf count)
  (when (< (shelf-stock shelf) count)
    (raise (make-shortage (- count (shelf-stock shelf)))))
  (shelf-stock-set! shelf (- (shelf-stock shelf) count))
  (shelf-sold-set! shelf (+ (shelf-sold shelf) count)))

(define (best-sellers)
  (let-values (((names all) (hashtable-entries shelves)))
    (vector-sort (lambda (a b)
                   (or (> (shelf-sold a) (shelf-sold b))
                       (and (= (shelf-sold a) (shelf-sold b))
                            (string<? (shelf-name a) (shelf-name b)))))
                 all)))

;; Gives what the event adds to the checksum.
(define (handle! event)
  (cond ((delivery? event)
         (let ((shelf (shelf-of (movement-product event))))
           (shelf-stock-set! shelf (+ (shelf-stock shelf) (movement-count event)))
           0))
        ((order? event)
         (guard (problem ((shortage? problem) (shortage-missing problem)))
           (take-stock! (shelf-of (movement-product event)) (movement-count event))
           (hashtable-update! spending (order-customer event)
                              (lambda (total) (+ total (movement-count event)))
                              0)
           0))
        (else (+ (event-time event) (shelf-sold (vector-ref (best-sellers) 0))))))

(let ((count (read)))
  (do ((time 1 (+ time 1))
       (checksum 0 (+ checksum (handle! (random-event time)))))
      ((> time count)
       (write (list checksum (hashtable-ref spending 7 0)))
       (newline))))
