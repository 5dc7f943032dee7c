;;; Moves bodies under gravity, with their coordinates in mutable records.
(import (scheme base) (scheme read) (scheme write) (scheme inexact))

(define-record-type body
  (make-body x y z vx vy vz mass)
  body?
  (x x set-x!) (y y set-y!) (z z set-z!)
  (vx vx set-vx!) (vy vy set-vy!) (vz vz set-vz!)
  (mass mass))

(define (planet radius tilt weight)
  (make-body radius 0.0 tilt 0.0 (sqrt (/ 40.0 radius)) 0.0 weight))

(define bodies
  (list (make-body 0.0 0.0 0.0 0.0 0.0 0.0 40.0)
        (planet 5.0 0.1 0.04) (planet 9.5 -0.3 0.012) (planet 19.0 0.2 0.002) (planet 30.0 0.5 0.002)))

(define (accelerate! body dx dy dz scale)
  (set-vx! body (+ (vx body) (* dx scale)))
  (set-vy! body (+ (vy body) (* dy scale)))
  (set-vz! body (+ (vz body) (* dz scale))))

(define (advance! dt)
  (do ((rest bodies (cdr rest))) ((null? rest))
    (let ((a (car rest)))
      (for-each (lambda (b)
                  (let* ((dx (- (x b) (x a))) (dy (- (y b) (y a))) (dz (- (z b) (z a)))
                         (squared (+ (* dx dx) (* dy dy) (* dz dz)))
                         (pull (/ dt (* squared (sqrt squared)))))
                    (accelerate! a dx dy dz (* pull (mass b)))
                    (accelerate! b dx dy dz (- (* pull (mass a))))))
                (cdr rest))))
  (for-each (lambda (body)
              (set-x! body (+ (x body) (* dt (vx body))))
              (set-y! body (+ (y body) (* dt (vy body))))
              (set-z! body (+ (z body) (* dt (vz body)))))
            bodies))

(do ((steps (read) (- steps 1))) ((= steps 0))
  (advance! 0.01))
(write (map (lambda (body) (exact (round (* 100 (x body))))) bodies))
(newline)
