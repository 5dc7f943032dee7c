;;; The procedural and inspection layers, on types that the compiler makes and types made later.

(import (scheme base) (rnrs records procedural) (rnrs records inspection) (examples))

(define (constructor type) (record-constructor (make-record-constructor-descriptor type #f #f)))

(define-record-type point (make-point x y) point? (x point-x set-point-x!) (y point-y))
(define coloured (make-record-type-descriptor 'coloured point #f #f #f '#((mutable colour))))
(define other (make-record-type-descriptor 'other #f #f #f #f '#((immutable x))))
(define named (make-record-type-descriptor 'named point 'named-uid #f #f '#((immutable name))))
(define secret (make-record-type-descriptor 'secret coloured #f #t #t '#((immutable key))))
(define (extend parent) (make-record-type-descriptor 'late parent #f #f #f '#((mutable z))))
(define late (extend coloured))
(define later (extend late))

(define types (list point coloured other named secret late later))
(define samples
  (list (make-point 1 2) ((constructor coloured) 1.5 'b 'red) ((constructor other) 0)
        ((constructor named) "x" 2 'n) ((constructor secret) 1 2 3 4)
        ((constructor late) '(x) 2 3 4) ((constructor later) #\x 2 3 4 5) "text" 7))

(define (marks fits?) (list->string (map (lambda (x) (if (fits? x) #\y #\-)) samples)))

(examples samples
          (map (lambda (type) (marks (record-predicate type))) types)
          (marks point?)
          (marks (record-predicate coloured))
          (marks (record-predicate named))
          (marks record?)
          (map (lambda (x) (and (point? x) (point-x x))) samples)
          (let ((p (make-point 1 2))) ((record-mutator (record-rtd p) 0) p 'new) (point-x p))
          (let ((p (list-ref samples 6)))
            (set-point-x! p 'a)
            ((record-mutator late 0) p 'b)
            (list p ((record-accessor later 0) p)))
          (point-x (list-ref samples 2))
          ((record-accessor coloured 0) (car samples)))

(examples (map record-type-name types)
          (map record-type-parent types)
          (map record-type-uid types)
          (map record-type-generative? types)
          (map record-type-sealed? types)
          (map record-type-opaque? types)
          (map record-type-field-names types)
          (list (record-field-mutable? point 0) (record-field-mutable? named 0))
          (map record-type-descriptor? (list point later (car samples)))
          (record-rtd (list-ref samples 4))
          (eq? (extend point) (extend point)))

(define (with-uid uid parent . fields)
  (make-record-type-descriptor 'any parent uid #f #f (list->vector fields)))

(examples (eq? named (with-uid 'named-uid point '(immutable name)))
          (eq? (with-uid 'fresh #f) (with-uid 'fresh #f))
          (with-uid 'named-uid point '(mutable name))
          (with-uid 'named-uid #f '(immutable name))
          (with-uid #f secret)
          (with-uid #f #f 'bare)
          (record-mutator named 0)
          (record-accessor named 1)
          (record-predicate 'point)
          ((constructor later) 1 2)
          (make-record-constructor-descriptor late point #f))

(define point-protocol
  (make-record-constructor-descriptor point #f
    (lambda (new) (lambda (x) (let ((p (new 0 (- x)))) (set-point-x! p x) p)))))
(define coloured-protocol
  (make-record-constructor-descriptor coloured point-protocol
    (lambda (parent) (lambda (x) ((parent (* 2 x)) 'grey)))))

(define (chained type parent-descriptor . parent-arguments)
  (record-constructor
   (make-record-constructor-descriptor type parent-descriptor
     (lambda (parent) (apply parent parent-arguments)))))

(define (wide parent count)
  (make-record-type-descriptor 'wide parent #f #f #f (make-vector count '(immutable f))))

(examples ((record-constructor point-protocol) 3)
          ((record-constructor coloured-protocol) 3)
          ((chained late coloured-protocol 4) 'z)
          ((chained late #f 1 2 3) 'z)
          ((chained coloured #f 1 2) 'blue)
          ((chained (wide other 7) #f 0) 1 2 3 4 5 6 7)
          ((chained (wide (wide #f 0) 1) #f) 1)
          ((chained late coloured-protocol 4) 'z 'extra))
