;; Invoking a continuation keeps assignments to locals that no closure captures, and keeps finished
;; arguments intact.
(import (scheme base) (examples))

(define saved #f)
(define (checkpoint v) (call/cc (lambda (k) (set! saved k) v)))

(define (count-up limit)
  (let ((visits 0))
    (checkpoint #f)
    (set! visits (+ visits 1))
    (if (< visits limit) (saved #f) visits)))
(show (count-up 1))
(show (count-up 50))

(define (assigned-parameter n acc)
  (checkpoint #f)
  (set! acc (cons n acc))
  (set! n (- n 1))
  (if (> n 0) (saved #f) acc))
(show (assigned-parameter 4 '()))

(define (halving)
  (let ((x 64.0) (steps 0))
    (checkpoint #f)
    (set! x (* x 0.5))
    (set! steps (+ steps 1))
    (if (> x 1.0) (saved #f) (list (exact x) steps))))
(show (halving))

;; Loop variables are rebound rather than assigned, so these do go back.
(define (loop-restart)
  (let ((passes 0) (seen '()))
    (do ((i 0 (+ i 1))) ((= i 3))
      (when (= i 1) (checkpoint #f))
      (set! seen (cons i seen)))
    (set! passes (+ passes 1))
    (if (< passes 3) (saved #f) (reverse seen))))
(show (loop-restart))

(define (in-argument-position build a)
  (let ((made '()))
    (let ((item (build (* a 2) (checkpoint 0) (+ a 1))))
      (set! made (cons item made))
      (if (< (length made) 3) (saved (length made)) (reverse made)))))
(show (in-argument-position list 10))
(show (in-argument-position vector 20))
(show (in-argument-position (lambda (x . rest) (cons rest x)) 30))
