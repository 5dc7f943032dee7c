;; inexact gives the nearest double for a ratio whose parts are too large for a double.
(import (scheme base) (examples))

(define big (expt 7 500))
(show (= (inexact (/ (+ (* 3 big) 1) (* 4 big))) 0.75))
(show (= (inexact (/ (- 1 (* 5 big)) (* 2 big))) -2.5))
(show (= (inexact (/ big (+ (* 10 big) 1))) 0.1))
(show (= (inexact (/ (+ (* (expt 2 900) big) 1) big)) (inexact (expt 2 900))))
(show (= (exact (inexact (/ big (+ (* (expt 2 1000) big) 1)))) (expt 2 -1000)))
(show (= (exact (inexact (/ 1 (expt 2 1074)))) (expt 2 -1074)))

;; A hair either side of the midpoint between two doubles decides the result.
(define midpoint (+ 1 (expt 2 -53)))
(show (exact (inexact (+ midpoint (/ 1 big)))))
(show (exact (inexact (- midpoint (/ 1 big)))))

;; Mixed arithmetic converts such ratios too.
(show (= (+ 1.0 (/ (+ big 1) (* 2 big))) 1.5))
