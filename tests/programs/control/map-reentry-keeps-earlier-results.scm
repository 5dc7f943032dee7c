;; Re-entering map, vector-map or string-map does not change a result they returned earlier.
(import (scheme base) (examples))

;; Resumes the call on element `spot` once for each replacement.
(define (replay mapper input spot replacements)
  (let ((resume #f) (results '()) (todo replacements))
    (let ((result
           (mapper (lambda (x)
                     (call/cc (lambda (k)
                                (when (eqv? x spot) (set! resume k))
                                x)))
                   input)))
      (set! results (cons result results))
      (if (null? todo)
          (reverse results)
          (let ((next (car todo)))
            (set! todo (cdr todo))
            (resume next))))))

(for-cases (spot 1 2 3)
  (show (replay map '(1 2 3) spot '(a b))))
(for-cases (spot 1 2 3)
  (show (replay vector-map #(1 2 3) spot '(a b))))
(show (replay string-map "xyz" #\y '(#\1 #\2)))
(show (replay (lambda (f l) (map (lambda (x y) (cons (f x) y)) l '(p q r s)))
              '(1 2 3) 2 '(a)))
(show (replay (lambda (f v) (vector-map (lambda (x y) (+ (f x) y)) v #(10 20 30)))
              #(1 2 3) 2 '(500)))
