;; Unboxed floats keep their values while the collector or the runtime runs in their midst.
(import (scheme base) (examples))

(define (orbit turns big)
  (do ((turn 0 (+ turn 1))
       (a 0.5 (+ a 0.25)) (b 1.5 (- b 0.5)) (c 2.0 (+ c a)) (d 0.0 (- d b))
       (litter '() (cons (vector turn turn) (if (odd? turn) '() litter)))
       (sum big (+ sum (exact (floor (* a 1e17))))))
      ((= turn turns) (list (exact (* 4 a)) (exact (* 4 b)) (exact (* 4 c)) (exact (* 4 d))
                            (length litter) (modulo sum 1000003)))))
(show (orbit 10 0) (orbit 100000 (expt 10 30)))

(define (scaled x n) (exact (* x (string-length n))))
(show (scaled 0.5 "a") (scaled -0.0 "a") (scaled 576460752303423488.0 "ab")
      (scaled -576460752303423488.0 "ab") (scaled 1e19 "a") (scaled -1e19 "a"))

(define ratios (list 1/2 -1/3 2/3 1152921504606846975/2 -1152921504606846975/1152921504606846974))
(show (map (lambda (a) (map (lambda (b) (cond ((< a b) '<) ((= a b) '=) ((> a b) '>))) ratios))
           ratios))
