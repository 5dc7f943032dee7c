;;; Traces rays among reflecting spheres, with vectors as small immutable records.
(import (scheme base) (scheme read) (scheme write) (scheme inexact))

(define-record-type <vec> (vec x y z) vec? (x vec-x) (y vec-y) (z vec-z))
(define-record-type <sphere> (sphere centre radius shine) sphere?
  (centre sphere-centre) (radius sphere-radius) (shine sphere-shine))

(define (add a b) (vec (+ (vec-x a) (vec-x b)) (+ (vec-y a) (vec-y b)) (+ (vec-z a) (vec-z b))))
(define (scale k a) (vec (* k (vec-x a)) (* k (vec-y a)) (* k (vec-z a))))
(define (subtract a b) (add a (scale -1.0 b)))
(define (dot a b) (+ (* (vec-x a) (vec-x b)) (* (vec-y a) (vec-y b)) (* (vec-z a) (vec-z b))))
(define (unit a) (scale (/ 1.0 (sqrt (dot a a))) a))

(define scene
  (cons (sphere (vec 0.0 -1001.0 5.0) 1000.0 0.2)
        (map (lambda (i) (sphere (vec (- (* 1.1 i) 3.3) (* 0.1 i) (+ 5.0 (modulo i 3))) 0.6 0.5))
             '(0 1 2 3 4 5 6))))
(define light (unit (vec -1.0 2.0 -1.0)))

;; The distance along the ray, or #f if it misses.
(define (distance-to ball origin direction)
  (let* ((offset (subtract (sphere-centre ball) origin))
         (along (dot offset direction))
         (depth (- (square (sphere-radius ball)) (- (dot offset offset) (square along)))))
    (and (> depth 0.0)
         (let ((distance (- along (sqrt depth))))
           (and (> distance 1e-6) distance)))))

(define (nearest origin direction)
  (let loop ((rest scene) (best #f) (least 1e9))
    (if (null? rest)
        (values best least)
        (let ((distance (distance-to (car rest) origin direction)))
          (if (and distance (< distance least))
              (loop (cdr rest) (car rest) distance)
              (loop (cdr rest) best least))))))

(define (brightness origin direction bounces)
  (let-values (((ball distance) (nearest origin direction)))
    (if (not ball)
        0.3
        (let* ((point (add origin (scale distance direction)))
               (normal (unit (subtract point (sphere-centre ball))))
               (mirrored (subtract direction (scale (* 2.0 (dot direction normal)) normal))))
          (let-values (((blocker _) (nearest point light)))
            (+ (if blocker 0.0 (max 0.0 (dot normal light)))
               (if (= bounces 0)
                   0.0
                   (* (sphere-shine ball) (brightness point mirrored (- bounces 1))))))))))

(define size (read))
(define (screen pixel) (- (/ (+ pixel 0.5) size) 0.5))

(write (do ((pixel 0 (+ pixel 1))
            (total 0.0 (let ((ray (vec (screen (modulo pixel size)) (screen (quotient pixel size)) 1.0)))
                         (+ total (brightness (vec 0.0 0.0 0.0) (unit ray) 3)))))
           ((= pixel (square size)) (exact (round total)))))
(newline)
