;;; Draws shiny spheres on a chequered floor, with shadows and reflections, as a PPM image.
;;; The rows are shared among all the cores.
;;;
;;;     brolga examples/ray-tracer.scm spheres.ppm 800

(import (scheme base) (scheme file) (scheme inexact) (scheme process-context)
        (only (srfi 1) iota) (brolga parallel))

;;; Vectors, which also serve as colours.

(define-record-type vec (make-vec x y z) vec? (x vec-x) (y vec-y) (z vec-z))

(define (add a b)
  (make-vec (+ (vec-x a) (vec-x b)) (+ (vec-y a) (vec-y b)) (+ (vec-z a) (vec-z b))))
(define (scale k a) (make-vec (* k (vec-x a)) (* k (vec-y a)) (* k (vec-z a))))
(define (subtract a b) (add a (scale -1.0 b)))
(define (dot a b) (+ (* (vec-x a) (vec-x b)) (* (vec-y a) (vec-y b)) (* (vec-z a) (vec-z b))))
(define (unit a) (scale (/ (sqrt (dot a a))) a))
(define (blend a b share-of-b) (add (scale (- 1.0 share-of-b) a) (scale share-of-b b)))
(define (reflect direction normal)
  (subtract direction (scale (* 2.0 (dot direction normal)) normal)))

;;; The scene. The floor is a very large sphere.

(define-record-type sphere
  (make-sphere centre radius shine paint)
  sphere?
  (centre sphere-centre)
  (radius sphere-radius)
  ;; The share of light that it mirrors.
  (shine sphere-shine)
  ;; Gives the colour at a point.
  (paint sphere-paint))

(define (plain r g b) (lambda (point) (make-vec r g b)))

(define (chequered point)
  (if (even? (exact (+ (floor (vec-x point)) (floor (vec-z point)))))
      (make-vec 0.8 0.8 0.75)
      (make-vec 0.1 0.12 0.15)))

(define scene
  (list (make-sphere (make-vec 0.0 -2000.0 0.0) 2000.0 0.15 chequered)
        (make-sphere (make-vec 0.0 1.0 5.5) 1.0 0.7 (plain 0.7 0.7 0.7))
        (make-sphere (make-vec -1.8 0.7 4.6) 0.7 0.1 (plain 0.85 0.08 0.05))
        (make-sphere (make-vec 1.6 0.5 4.0) 0.5 0.1 (plain 0.05 0.25 0.8))))

(define eye (make-vec 0.0 1.4 0.0))
(define sun (unit (make-vec -0.6 1.0 -0.7)))
(define white (make-vec 1.0 1.0 1.0))
(define haze (make-vec 0.8 0.85 0.95))
(define bounces 5)

(define (sky direction)
  (blend haze (make-vec 0.15 0.35 0.85) (sqrt (max 0.0 (vec-y direction)))))

;;; Rays

;; How far the ray goes before it enters the sphere. The margin keeps a ray that starts on a
;; surface from hitting it again.
(define (distance-to sphere origin direction)
  (let* ((offset (subtract (sphere-centre sphere) origin))
         (nearest (dot offset direction))
         (inside (- (square (sphere-radius sphere)) (- (dot offset offset) (square nearest))))
         (distance (if (< inside 0.0) +inf.0 (- nearest (sqrt inside)))))
    (if (> distance 1e-4) distance +inf.0)))

;; Gives the first sphere in the ray's way, or #f, and its distance.
(define (first-hit origin direction)
  (let search ((spheres scene) (best #f) (best-distance +inf.0))
    (if (null? spheres)
        (values best best-distance)
        (let ((distance (distance-to (car spheres) origin direction)))
          (if (< distance best-distance)
              (search (cdr spheres) (car spheres) distance)
              (search (cdr spheres) best best-distance))))))

(define (sunlit? point)
  (let-values (((obstacle distance) (first-hit point sun)))
    (not obstacle)))

(define (trace origin direction bounces)
  (let-values (((sphere distance) (first-hit origin direction)))
    (if (and sphere (> bounces 0))
        (blend haze
               (shade sphere (add origin (scale distance direction)) direction bounces)
               (exp (- (square (/ distance 30.0)))))
        (sky direction))))

(define (shade sphere point direction bounces)
  (let* ((normal (unit (subtract point (sphere-centre sphere))))
         (mirrored (reflect direction normal))
         (light (if (sunlit? point) (max 0.0 (dot normal sun)) 0.0))
         (glint (* light (expt (max 0.0 (dot mirrored sun)) 80))))
    (add (blend (scale (+ 0.15 (* 0.85 light)) ((sphere-paint sphere) point))
                (trace point mirrored (- bounces 1))
                (sphere-shine sphere))
         (scale glint white))))

;;; The image

;; Averages four rays, to smooth the edges.
(define (pixel column row width height)
  (define (sample across down)
    (let ((x (/ (- (+ column across) (* 0.5 width)) width))
          (y (/ (- (* 0.33 height) (+ row down)) width)))
      (trace eye (unit (make-vec x y 0.8)) bounces)))
  (scale 0.25 (add (add (sample 0.25 0.25) (sample 0.75 0.25))
                   (add (sample 0.25 0.75) (sample 0.75 0.75)))))

;; The square root is roughly the curve that screens expect.
(define (level->byte level) (exact (round (* 255.0 (sqrt (min 1.0 level))))))

;; Gives three bytes for each pixel.
(define (render-row row width height)
  (let ((bytes (make-bytevector (* 3 width))))
    (do ((column 0 (+ column 1))) ((= column width) bytes)
      (let ((colour (pixel column row width height))
            (at (* 3 column)))
        (bytevector-u8-set! bytes at (level->byte (vec-x colour)))
        (bytevector-u8-set! bytes (+ at 1) (level->byte (vec-y colour)))
        (bytevector-u8-set! bytes (+ at 2) (level->byte (vec-z colour)))))))

(define (write-image width height port)
  (write-bytevector
   (string->utf8 (string-append "P6\n" (number->string width) " " (number->string height)
                                "\n255\n"))
   port)
  (for-each (lambda (bytes) (write-bytevector bytes port))
            (parallel-map (lambda (row) (render-row row width height)) (iota height))))

(let* ((arguments (cdr (command-line)))
       (width (case (length arguments)
                    ((1) 800)
                    ((2) (string->number (cadr arguments)))
                    (else #f))))
  (unless (and (exact-integer? width) (>= width 2))
    (write-string "usage: ray-tracer OUT.ppm [WIDTH]\n" (current-error-port))
    (exit 2))
  (call-with-port (open-binary-output-file (car arguments))
    (lambda (port) (write-image width (quotient (* width 9) 16) port))))
