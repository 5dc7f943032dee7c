;; Moves bodies under gravity. Each is a record of floats.
(import (scheme base) (scheme inexact) (scheme read) (scheme write))

(define-record-type body
  (make-body x y vx vy mass)
  body?
  (x body-x set-body-x!)
  (y body-y set-body-y!)
  (vx body-vx set-body-vx!)
  (vy body-vy set-body-vy!)
  (mass body-mass))

(define (attract! a b time)
  (let* ((dx (- (body-x a) (body-x b)))
         (dy (- (body-y a) (body-y b)))
         (square (+ (* dx dx) (* dy dy) 0.5))
         (pull (/ time (* square (sqrt square)))))
    (set-body-vx! a (- (body-vx a) (* dx (body-mass b) pull)))
    (set-body-vy! a (- (body-vy a) (* dy (body-mass b) pull)))
    (set-body-vx! b (+ (body-vx b) (* dx (body-mass a) pull)))
    (set-body-vy! b (+ (body-vy b) (* dy (body-mass a) pull)))))

(define (advance! bodies time)
  (let ((count (vector-length bodies)))
    (do ((i 0 (+ i 1))) ((= i count))
      (do ((j (+ i 1) (+ j 1))) ((= j count))
        (attract! (vector-ref bodies i) (vector-ref bodies j) time))))
  (vector-for-each (lambda (body)
                     (set-body-x! body (+ (body-x body) (* time (body-vx body))))
                     (set-body-y! body (+ (body-y body) (* time (body-vy body)))))
                   bodies))

(let* ((count (read)) (steps (read)) (bodies (make-vector count)))
  (do ((i 0 (+ i 1))) ((= i count))
    (vector-set! bodies i
                 (make-body (inexact (modulo i 8)) (inexact (quotient i 8)) 0.0 0.0
                            (+ 1.0 (modulo i 3)))))
  (do ((step 0 (+ step 1))) ((= step steps))
    (advance! bodies 0.0001))
  (write (exact (floor (* 1e6 (body-x (vector-ref bodies 0))))))
  (newline))
