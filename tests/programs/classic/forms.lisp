;; The special forms.
(defun show (&rest values) (format t "~s~%" values))

;; Parameters, and functions that are defined late, twice or locally.
(defun options (a &optional b (c (list a b) c-given) &rest more)
  "A docstring."
  (declare (ignorable a))
  (list a b c c-given more))
(show (options 1) (options 1 2) (options 1 2 nil) (options 1 2 3 4 5))
(show (funcall (lambda (&optional (x 5)) x)) ((lambda (&rest all) all) 1 2))
(defun version () 1)
(show (version))
(show (defun version (&optional (n 2)) n) (version))
(let ((count 0))
  (defun next () (incf count)))
(show (next) (next))
(labels ((even (n) (or (zerop n) (odd (1- n))))
         (odd (n) (and (plusp n) (even (1- n)))))
  (show (even 10) (odd 10) (mapcar #'odd '(1 2))))
(flet ((version (&optional (n 10)) (+ n (version))))
  (show (version) (funcall #'version 1) (funcall 'version)))
(defun twice (twice) (list twice twice))
(defun |if| (|let| %+) (list |let| %+))
(show (twice 1) (|if| 1 2) (let ((list 1) (if 2)) (list list if)))

;; Truth.
(show (if nil 1) (if '() 1 2) (if 0 1 2) (when t) (when 1 2 3) (unless nil 4) (unless 1 4))
(show (and) (and 1 2) (and 1 nil 2) (or) (or nil 3) (or (< 1 2) 4) (or (> 1 2) nil) (not 1))
(show (cond) (cond ((cdr '(1 2))) (t 'no)) (cond ((= 1 1))) (cond ((and) 1 2)))
(show (mapcar (lambda (x)
                (case x ((1 2) 'low) (a 'letter) ((nil) 'empty) (nil 'never) (otherwise 'other)))
              '(2 a nil #\a)))
(show (progn) (prog1 1 2) (let (a (b) (c 1)) (list a b c)) (let* ((a 1) (a (1+ a))) a) :key)

;; Dynamic binding, which a jump undoes.
(defvar *depth* 0 "A docstring.")
(defvar *depth* (error "not evaluated"))
(defparameter *name* 'first)
(defparameter *name* 'second)
(defvar *unset*)
(defconstant +limit+ 3)
(defun depth () *depth*)
(defun with-parameter (*depth* &optional (seen (depth))) (list (depth) seen))
(show (let ((*depth* 1) (outer (depth))) (setq *depth* 2) (list outer (depth))) (depth))
(show (let* ((*depth* 1) (inner (depth))) inner) (with-parameter 7) *name* +limit+)
(show (block out (let ((*depth* 9)) (return-from out (depth)))) (depth))
(show (let ((*unset* 1)) (funcall (lambda () *unset*))))
(show (funcall (let ((*depth* 5)) (lambda () *depth*))))
(setq undeclared 4)
(defun undeclared () undeclared)
(show (let ((undeclared 5)) (list undeclared (undeclared))))

;; Loops.
(let ((seen '()))
  (show (dolist (x '(1 2 3) (list x seen)) (push x seen))
        (dotimes (i 3 i))
        (dotimes (i -1))
        (dolist (x '(1 2 3)) (when (evenp x) (return x)))
        (dotimes (*depth* 2 seen) (push (depth) seen))))
(let ((closures '()))
  (dolist (x '(1 2)) (push (lambda () x) closures))
  (do ((i 0 (1+ i))) ((= i 2)) (push (lambda () i) closures))
  (show (mapcar #'funcall closures)))
(show (do ((a 0 b) (b 1 (+ a b)) (n 10 (1- n)) (same 'x)) ((zerop n) (list a same)))
      (do* ((a 1 (1+ a)) (b a a)) ((> a 3) b))
      (let ((n 0)) (loop (incf n) (when (> n 4) (return n)))))
(defun first-negative (rows)
  (mapc (lambda (row) (dolist (x row) (if (minusp x) (return-from first-negative x)))) rows)
  'none)
(show (first-negative '((1) (2 -3))) (first-negative nil))

;; Places, whose subforms run once.
(let ((l (list 1 2 (list 3 4))) (v (vector 0 0)) (i -1) a b)
  (show (setq a 1 b (1+ a)) (setf (car l) 'a (second l) 'b (caaddr l) 'c (cdddr l) (list 5)))
  (incf (aref v (incf i)) 10)
  (decf (elt v 1))
  (push 0 (nth 2 l))
  (setf (get 'sky 'colour) 'blue (rest (last l)) 'end)
  (push 1 (get 'sky 'list))
  (show (pop (cdr l)) l v i (get 'sky 'colour) (get 'sky 'list) (get 'sea 'colour 'none)))

;; Backquote.
(let ((x 1) (l '(2 3)))
  (show `a `,x `(a ,x ,@l b) `(,@l) `(,@l . ,x) `(a (nil ,@nil) . b) `#(,x ,@l) `(',x)))

;; A symbol names a global function.
(show (mapcar (lambda (call) (apply (car call) (cdr call))) '((+ 1 2) (twice 3) (< 1 2 3) (null 1))))

;; Tail calls run in constant space.
(defun count-down (n) (cond ((= n 0) 'done) (t (count-down (- n 1)))))
(show (count-down 100000))
