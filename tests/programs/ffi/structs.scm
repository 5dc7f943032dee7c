;;; Structs passed by value, to C and from it. Chez Scheme gives the same output.

(import (chezscheme) (showing))

(load-shared-object "libc.so.6")
(load-c-file "samples")

(define-ftype
  (Point (struct (x int) (y int)))
  (Colour (struct (red float) (green float) (blue float)))
  (Mixed (struct (weight double) (count int)))
  (Tiny (struct (letters (array 3 unsigned-8))))
  (Quad (struct (a double) (b double) (c double) (d double)))
  (Large (struct (items (array 5 long))))
  (Range (struct (low long) (high long)))
  (Either (union (real float) (whole int))))

(define-syntax new
  (syntax-rules ()
    ((_ type (accessor ... value) ...)
     (let ((pointer (make-ftype-pointer type (foreign-alloc (ftype-sizeof type)))))
       (ftype-set! type (accessor ...) pointer value)
       ...
       pointer))))

(define-syntax result-of
  (syntax-rules ()
    ((_ name (parameter ...) type argument ...)
     (let ((result (new type)))
       ((foreign-procedure name (parameter ...) (& type)) result argument ...)
       (ftype-pointer->sexpr result)))))

(define large (new Large (items 0 1) (items 1 2) (items 2 3) (items 3 4) (items 4 5)))

(show (result-of "flip" ((& Point)) Point (new Point (x 1) (y -2)))
      (result-of "dim" ((& Colour) float) Colour (new Colour (red 1.0) (green 2.0) (blue 3.0)) 0.5)
      (result-of "merge" ((& Mixed) (& Mixed)) Mixed
                 (new Mixed (weight 1.5) (count 2)) (new Mixed (weight 0.25) (count -5)))
      (result-of "rotate" ((& Tiny)) Tiny (new Tiny (letters 0 1) (letters 1 2) (letters 2 3)))
      (result-of "reverse_quad" ((& Quad)) Quad (new Quad (a 1.0) (b 2.0) (c 3.0) (d 4.0)))
      (result-of "negate" ((& Either)) Either (new Either (real 2.0)))
      (result-of "add_to_each" (int (& Large)) Large 10 large)
      (ftype-pointer->sexpr large)
      (result-of "ldiv" (long long) Range 47 10)
      ((foreign-procedure "crowded" ((& Range) long long long (& Range) long) long)
       (new Range (low 1) (high 10)) 100 1000 10000
       (new Range (low 100000) (high 1000000)) 10000000))

(define-ftype LargeMaker (function ((& Large) (& Point)) (& Large)))

(define (make-large result large point)
  (show (ftype-pointer->sexpr large) (ftype-pointer->sexpr point))
  (ftype-set! Large (items 0) result (ftype-ref Point (x) point))
  (ftype-set! Large (items 4) result (ftype-ref Large (items 4) large)))

(define many
  (foreign-callable (lambda arguments (show arguments) 2.5)
                    (integer-8 long long long long long long long unsigned-16 float
                     double double double double double double double double)
                    double))

(lock-object many)

(show ((foreign-procedure "call_with_large" ((* LargeMaker)) long)
       (make-ftype-pointer LargeMaker make-large))
      ((foreign-procedure "call_with_many" (void*) double) (foreign-callable-entry-point many)))

(refused (result-of "flip" ((& Point)) Point large)
         (result-of "flip" ((& Point)) Point (make-ftype-pointer Point 0))
         ((foreign-procedure "flip" ((& Point)) (& Point)) 0 (new Point)))
