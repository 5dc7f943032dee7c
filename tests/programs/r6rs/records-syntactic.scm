;;; R6RS's `define-record-type`: inheritance, protocols, and its meeting with the other layers.

(import (except (scheme base) define-record-type)
        (rename (only (scheme base) define-record-type) (define-record-type define-r7rs-type))
        (scheme case-lambda)
        (rnrs conditions) (rnrs records syntactic) (rnrs records procedural)
        (rnrs records inspection) (prefix (figures) figure:) (examples))

(define (message-of thunk) (guard (e (#t (error-object-message e))) (thunk)))

(define-record-type point (fields x (mutable y)))
(define-record-type (pixel new-pixel is-pixel?)
  (parent point)
  (fields (mutable shade shade shade!) (immutable depth depth)))
(define-record-type empty (sealed #t) (opaque #t))

(let ((p (new-pixel 1 2 'grey 8)))
  (point-y-set! p 2.5)
  (shade! p 'white)
  ;; Inheritance.
  (show p (point? p) (is-pixel? (make-point 1 2)) (point-x p) (shade p) (depth p))
  ;; Misuse.
  (show (message-of (lambda () (depth (make-point 1 2))))
        (message-of (lambda () (apply new-pixel '(1 2)))))
  ;; Inspection.
  (show (eq? (record-rtd p) (record-type-descriptor pixel))
        (record-field-mutable? (record-type-descriptor pixel) 1) (make-empty)
        (record? (make-empty))))

;; The parent comes from a library, and its protocol has work to do after the record is made.
(define-record-type square
  (parent figure:figure)
  (protocol (lambda (parent) (lambda (side) ((parent 'square) side))))
  (fields side))

(define protocol-runs 0)

(define-record-type tile
  (parent square)
  (fields (mutable colour))
  (protocol (begin (set! protocol-runs (+ protocol-runs 1))
                   (lambda (parent)
                     (case-lambda
                       (() (make-tile 1 'white))
                       ((side colour) ((parent side) colour)))))))

(define-record-type floor-tile
  (parent tile)
  (protocol (lambda (parent) (lambda () ((parent 30 'red))))))

;; Protocols.
(show (make-square 2) (make-tile) (make-floor-tile) (floor-tile? (figure:latest)) protocol-runs
      ((record-constructor (record-constructor-descriptor tile)) 5 'blue))

(define-record-type computed
  (parent-rtd (car (list (record-type-descriptor square))) (record-constructor-descriptor square))
  (protocol (lambda (parent) (lambda (note) ((parent 0.5) note))))
  (fields (mutable note)))

(define-r7rs-type old (make-old first second) old? (first old-first) (second old-second))
(define-record-type young (parent old) (fields (mutable third)))

(let ((c (make-computed 'a)) (y (make-young "one" 2 3)))
  (computed-note-set! c 'b)
  (young-third-set! y (+ (young-third y) (old-second y)))
  ;; Other parents.
  (show c (square-side c) (computed-note c) y (old? y) (old-first y)
        (message-of (lambda () (make-young 1 2)))))

(define (generative)
  (define-record-type base (fields a))
  (define-record-type derived (parent base) (fields b))
  (cons (make-derived 1 2) base?))

(define (nongenerative-pair)
  (define-record-type base (nongenerative) (fields a))
  (define-record-type derived (nongenerative derived-uid) (parent base) (fields b))
  (cons (make-derived 1 2) base?))

(define (recognises make)
  (let ((first (make)) (second (make)))
    (list ((cdr first) (car first)) ((cdr first) (car second)))))

;; Generativity.
(show (recognises generative) (recognises nongenerative-pair))

(define-syntax define-hidden-box
  (syntax-rules ()
    ((_ name) (begin (define-record-type box (fields content))
                     (define (name value) (box-content (make-box value)))))))

(define (make-box) 'mine)
(define-hidden-box through-box)
;; Hygiene.
(show (through-box 'kept) (make-box))

(define-condition-type &http &error make-http http? (status http-status) (path http-path))
(define-condition-type &moved &http make-moved moved? (target moved-target))

(let ((c (guard (e ((http? e) e))
           (raise (condition (make-message-condition "moved") (make-moved 301 "/a" "/b"))))))
  ;; Conditions.
  (show (error? c) (moved? c) (moved? (make-http 404 "/")) (http-status c) (http-path c)
        (moved-target c) (message-of (lambda () (moved-target (make-error))))))
