;; Parameter objects and promises.
(import (scheme base) (scheme lazy) (examples))

(define (fresh) (make-parameter 1))
(define p (fresh))
(define q (fresh))
(define doubled (make-parameter 5 (lambda (x) (* x 2))))

(show (p) (q) (doubled) (parameterize () (p)) (parameterize ((p 2)) (list (p) (q))))
(show (parameterize ((p 2) (q (p)) (doubled 4)) (define sum (+ (p) (q))) (list sum (doubled))))
(show (parameterize ((p 'a) (q 'b)) (list (parameterize ((p (q)) (q (p))) (list (p) (q))) (p))))
(show (call-with-values (lambda () (parameterize ((p 2)) (values (p) (q)))) list))
(show (let nest
        ((n 2000)) (if (= n 0) (list (p) (q)) (parameterize ((p (+ (p) 1))) (nest (- n 1))))))

;; The thunks of dynamic-wind see the parameters of its call, even during a jump.
(let ((seen '()))
  (define (look!) (set! seen (cons (p) seen)))
  (call/cc
   (lambda (leave)
     (parameterize ((p 'wind))
       (dynamic-wind look! (lambda () (parameterize ((p 'body)) (leave #f))) look!))))
  (show seen (p)))

(define runs 0)
(define once (delay (begin (set! runs (+ runs 1)) (p))))
(show runs (promise? once) (promise? 1) (promise? (make-promise 1)))
(show (parameterize ((p 'forcer)) (force once)))
(show (force once) runs (eq? once (make-promise once)) (force (make-promise 7)))
(show (promise? (force (delay (delay 1)))) (force (delay-force (delay-force (delay 1)))))

;; Promises that share a tail run it once.
(let* ((count 0)
       (tail (delay (begin (set! count (+ count 1)) count)))
       (a (delay-force tail))
       (b (delay-force a)))
  (let* ((x (force b)) (y (force a)) (z (force tail)))
    (show x y z count)))

;; When a promise forces itself, the first value to arrive stays.
(letrec* ((depth 0)
          (nested (delay (let ((mine depth))
                           (set! depth (+ depth 1))
                           (when (< mine 3) (force nested))
                           mine))))
  (show (force nested)))

;; A promise that was left by an exception can be forced again.
(let* ((ready? #f)
       (inner (delay (if ready? 'value (raise 'not-yet))))
       (outer (delay-force inner)))
  (show (guard (e (#t e)) (force outer)))
  (set! ready? #t)
  (show (force inner) (force outer)))
