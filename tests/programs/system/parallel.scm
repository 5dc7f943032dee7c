;;; `(brolga parallel)` gives what `map` gives. Three workers are used, whatever the machine.
;;; Stress interval: 200
(import (scheme base) (scheme lazy) (scheme write) (brolga parallel)
        (only (srfi 1) iota circular-list every)
        (srfi 69) (only (srfi 113) set set-contains?) (only (srfi 128) make-default-comparator)
        (only (srfi 146) mapping mapping-ref/default) (only (srfi 160 base) f64vector)
        (only (srfi 170) pid) (only (srfi 27) random-integer)
        (only (brolga weak) collect weak-cons weak-pair?) (only (chezscheme) gensym gensym?)
        (rnrs records procedural) (rnrs records inspection) (examples))

(parallel-workers 3)

(define (in-worker thunk) (car (parallel-map (lambda (ignored) (thunk)) '(0))))
(define (shared-text object)
  (let ((port (open-output-string))) (write-shared object port) (get-output-string port)))
(define (distinct items) (hash-table-size (alist->hash-table (map list items))))

(define-record-type point (make-point x y) point? (x point-x) (y point-y set-point-y!))

(examples
 (parallel-map square '(1 2 3 4 5))
 (parallel-vector-map - '#(1 2 3 4 5))
 (values (parallel-map car '()) (parallel-vector-map car '#()))
 (parallel-map list '(1 2 3) '(a b) (circular-list 'x))
 (parallel-vector-map cons '#(1 2 3) '#(a b))
 (equal? (parallel-map square (iota 5000)) (map square (iota 5000)))
 (parallel-map 'car '(1))
 (parallel-map car '(1 . 2))
 (parallel-vector-map car '(1))
 (parallel-workers 0))

;;; Every kind of data

(define (assorted n)
  (list (* n 1.5) (* n 1e300) (expt n 70) (- (expt n 70)) (/ n 7) (* n +i) (make-string n #\λ)
        (make-bytevector n 7) (f64vector 0.5 (inexact n)) (make-vector n 'a) (integer->char n)
        (eof-object) (vector) (string)))

(define (nest depth) (do ((i 0 (+ i 1)) (tree '() (list tree))) ((= i depth) tree)))
(define (depth-of tree) (do ((i 0 (+ i 1)) (tree tree (car tree))) ((null? tree) i)))

(examples
 (equal? (parallel-map assorted '(2 3 9)) (map assorted '(2 3 9)))
 (map point-y (parallel-map (lambda (n) (make-point n (list n))) '(1 2)))
 (depth-of (in-worker (lambda () (nest 100000))))
 (shared-text (in-worker (lambda () (let ((part (list 1))) (list part part (list 1))))))
 (shared-text (parallel-map (lambda (n) (circular-list n (+ n 1))) '(1 3)))
 (let ((p (in-worker (lambda () (let ((p (make-point 1 2))) (set-point-y! p (vector p)) p)))))
   (eq? p (vector-ref (point-y p) 0)))
 (map (lambda (add) (add 10)) (parallel-map (lambda (n) (lambda (m) (+ n m))) '(1 2.5)))
 (map force (parallel-map (lambda (n) (delay (* n n))) '(2 3)))
 (weak-pair? (in-worker (lambda () (weak-cons 1 2)))))

;; The compiler sees every use of this vector, and so may store its floats raw.
(define (halves count)
  (let ((table (make-vector count 0.0)))
    (do ((i 0 (+ i 1))) ((= i count)) (vector-set! table i (* 0.5 (inexact i))))
    (vector-set! table 0 1/3)
    (lambda (i) (vector-ref table i))))

(examples (map (lambda (half) (list (half 0) (half 3))) (parallel-map halves '(4 5))))

;;; Symbols and record types that a worker makes

(define (fresh-type uid) (make-record-type-descriptor 'fresh point uid #f #f '#((mutable z))))
(define (instance type)
  ((record-constructor (make-record-constructor-descriptor type #f #f)) 1 2 3))

(examples
 (let ((symbols (parallel-map (lambda (n) (string->symbol (make-string 3 #\q))) '(1 2 3))))
   (every (lambda (symbol) (eq? symbol (string->symbol (make-string 3 #\q)))) symbols))
 (eq? (in-worker (lambda () (string->symbol "assorted"))) 'assorted)
 (let ((pairs (parallel-map (lambda (n) (let ((g (gensym "g"))) (cons g g))) '(1 2))))
   (list (gensym? (caar pairs))
         (eq? (caar pairs) (cdar pairs))
         (eq? (caar pairs) (car (cadr pairs)))))
 (map (lambda (made) (list ((car made) (cdr made)) ((car made) 'other)))
      (parallel-map (lambda (n)
                      (define-record-type local (make-local n) local? (n local-n))
                      (cons local? (make-local n)))
                    '(1 2)))
 (map (lambda (uid)
        (let ((made (parallel-map (lambda (n) (instance (fresh-type uid))) '(1 2))))
          (list (point? (car made)) ((record-accessor (record-rtd (car made)) 0) (car made))
                (record-type-field-names (record-rtd (car made)))
                (eq? (record-rtd (car made)) (record-rtd (cadr made))))))
      '(#f one-type)))

;;; What existed before is not copied

(define items
  (list (list 1) (string #\a) (make-point 1 2) (open-input-string "") (gensym) car '(literal)))
(define (churn) (collect) (iota 300) (collect))

(examples
 (map eq? (parallel-map values items) items)
 (map eq? (map cdr (parallel-map (lambda (item) (cons (churn) item)) items)) items)
 (let ((local (list 'local)))
   (map (lambda (it) (eq? it local)) (parallel-map (lambda (n) local) '(1 2))))
 (let ((local (list 'local))) (apply eq? (parallel-map (lambda (n) local) '(1 2))))
 ;; The worker's new objects take the places of old ones that have died there.
 (let ((holder (vector (iota 3000))))
   (equal? (in-worker (lambda () (vector-set! holder 0 #f) (collect) (make-list 3000 'new)))
           (make-list 3000 'new))))

;;; Collections that file their keys by address

(define (keys) (map (lambda (n) (make-point n n)) (iota 20)))

(define (finds-all? build find)
  (let ((made (in-worker (lambda () (let ((keys (keys))) (cons (build keys) keys))))))
    (every (lambda (key) (and (find (car made) key) #t)) (cdr made))))

(examples
 (finds-all? (lambda (keys) (alist->hash-table (map list keys) eq?)) hash-table-exists?)
 (finds-all? (lambda (keys) (apply set (make-default-comparator) keys)) set-contains?)
 (finds-all? (lambda (keys)
               (apply mapping (make-default-comparator) (apply append (map list keys keys))))
             (lambda (table key) (mapping-ref/default table key #f)))
 (hash-table->alist (in-worker (lambda ()
                                 (let ((table (alist->hash-table '(("a" . 1) (b . 2) (3 . 3)))))
                                   (hash-table-delete! table 'b)
                                   table)))))

;;; Parameters, nesting and effects

(define setting (make-parameter 'default))
(define counter 0)

(define (fibonacci n)
  (if (< n 2) n (apply + (parallel-map fibonacci (list (- n 1) (- n 2))))))

(examples
 (parameterize ((setting 'bound)) (parallel-map (lambda (n) (setting)) '(1 2)))
 (parallel-map (lambda (n) (parallel-map (lambda (m) (* n m)) '(1 2 3))) '(1 10))
 (map eq? (in-worker (lambda () (parallel-map values items))) items)
 (fibonacci 12)
 (map (lambda (count) (car (parallel-map (lambda (n) (parallel-workers)) (iota count)))) '(1 2 3 9))
 (= (in-worker pid) (pid))
 (begin (in-worker (lambda () (set! counter 1))) counter)
 (distinct (parallel-map (lambda (n) (random-integer (expt 10 30))) (iota 300)))
 (begin (display " (once)") (parallel-map values '(1 2 3)))
 (in-worker (lambda () (display " (from a worker)") 'done)))
