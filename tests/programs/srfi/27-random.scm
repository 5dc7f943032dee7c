; Every name of SRFI 27.
(import (scheme base) (srfi 27) (examples))

(define (draws count draw) (map (lambda (_) (draw)) (make-list count)))
(define (sample source)
  (let ((next (random-source-make-integers source))) (draws 4 (lambda () (next 1000000)))))
(define (seeded i j)
  (let ((source (make-random-source))) (random-source-pseudo-randomize! source i j) source))

; Every draw lies in the range, and the draws reach both of its ends.
(define (covers? low high draw)
  (let ((all (draws 500 draw)) (margin (/ (- high low) 10)))
    (and (<= low (apply min all) (+ low margin)) (<= (- high margin) (apply max all) high))))

(show (random-source? default-random-source) (random-source? 1) (random-integer 1))
(show (covers? 0 5 (lambda () (random-integer 6)))
      (covers? 0 (- (expt 10 30) 1) (lambda () (random-integer (expt 10 30))))
      (covers? 0 1 random-real)
      (covers? 0 1 (random-source-make-reals (make-random-source)))
      (covers? 1/8 7/8 (random-source-make-reals (make-random-source) 1/8)))
(show (equal? (sample (make-random-source)) (sample (make-random-source)))
      (equal? (sample (seeded 1 2)) (sample (seeded 1 2)))
      (equal? (sample (seeded 1 2)) (sample (seeded 2 1))))

(let* ((source (make-random-source))
       (saved (random-source-state-ref source))
       (first (sample source)))
  (show (equal? first (sample source)))
  (random-source-state-set! source saved)
  (show (equal? first (sample source)))
  (random-source-state-set! source saved)
  (random-source-randomize! source)
  (show (equal? first (sample source))))
(show (guard (e (#t (error-object-message e))) (random-integer 0)))
