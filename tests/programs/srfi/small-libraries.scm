;; SRFIs 2, 8, 26, 28 and 111.
(import (scheme base) (srfi 2) (srfi 8) (srfi 26) (srfi 28) (srfi 111) (scheme box) (examples))

(let ((yes 1) (no #f))
  (show (and-let* ()) (and-let* () 1 2) (and-let* (yes)) (and-let* (no) 1) (and-let* ((x 2)))
        (and-let* (((+ yes 2)))) (and-let* ((x no) ((car x))) 1)
        (and-let* (yes (x (+ yes 1)) ((> x 1)) (x (* x 5))) (define y x) y)))

(show (receive (a b . rest) (values 1 2 3) (list a b rest)) (receive all (values) all))

(show ((cut list)) ((cut list 1 <> 3 <>) 2 4) ((cut list <> 2 <...>) 1 3 4) ((cut <> 5) -)
      ((cute list <> (+ 1 1) <...>) 1 3))
(let* ((count 0)
       (next! (lambda () (set! count (+ count 1)) count))
       (early (cute list (next!) <>))
       (late (cut list (next!) <>)))
  (show (map early '(a b)) (map late '(a b))))

(show (format "") (format "~a and ~s~%~~" "this" "that")
      (map (lambda (template) (guard (e (#t (error-object-message e))) (format template)))
           '("~a" "~q" "~")))

(let ((b (box 1)))
  (set-box! b (+ (unbox b) 1))
  (show (unbox b) (box? b) (box? (vector 2)) (eqv? b (box 2))))

(format #t "~a, then " 1)
(format (current-output-port) "~s, then " "two")
(show (format #f "~a" 3))
