;; A thread that never waits does not starve the others, however it loops, and can be terminated.
;; Stress interval: 20000
(import (scheme base) (scheme eval) (srfi 1) (srfi 18) (srfi 69) (srfi 115) (srfi 158) (report))

(define (ping n) (pong n))
(define (pong n) (ping n))
(define (fibonacci n) (if (< n 2) n (+ (fibonacci (- n 1)) (fibonacci (- n 2)))))
(define table (vector #f))
(define (through-table) ((vector-ref table 0)))
(vector-set! table 0 through-table)

(define endless
  `(("an empty loop" . ,(lambda () (let loop () (loop))))
    ("floats" . ,(lambda () (do ((x 0.5 (* 3.9 x (- 1.0 x)))) (#f))))
    ("mutual recursion" . ,(lambda () (ping 0)))
    ("tree recursion" . ,(lambda () (fibonacci 200)))
    ("an unknown procedure" . ,through-table)
    ("self-application" . ,(lambda () ((lambda (f) (f f)) (lambda (f) (f f)))))
    ("a continuation" . ,(lambda () (let ((k (call/cc values))) (k k))))
    ("a library's loop" . ,(lambda () (generator-for-each values (circular-generator 1))))
    ("evaluated code" . ,(eval '(lambda () (let loop () (loop))) (environment '(scheme base))))))

;; The sleep ends only if the spinner, which then has the processor, is interrupted.
(for-each (lambda (entry)
            (let ((spinner (spawn (cdr entry))))
              (thread-sleep! 0.001)
              (thread-terminate! spinner)
              (show (car entry) (guard (e ((terminated-thread-exception? e) 'terminated))
                                  (thread-join! spinner)))))
          endless)

;; The optimiser must read each of these afresh.
(define flag #f)
(define-record-type cell (make-cell full?) cell? (full? cell-full? set-cell-full!))
(let ((local #f) (pair (list #f)) (cell (make-cell #f)))
  (define (spin-until label ready? change!)
    (spawn change!)
    (let loop () (unless (ready?) (loop)))
    (show "the primordial thread sees a change to" label))
  (spin-until 'global (lambda () flag) (lambda () (set! flag #t)))
  (spin-until 'local (lambda () local) (lambda () (set! local #t)))
  (spin-until 'pair (lambda () (car pair)) (lambda () (set-car! pair #t)))
  (spin-until 'record (lambda () (cell-full? cell)) (lambda () (set-cell-full! cell #t))))

;; Runs copies of `step` until each has been pre-empted twice. Gives how often each called it.
(define (race count step)
  (let* ((latest #f)
         (turns (make-vector count 0))
         (racer (lambda (id)
                  (do ((n 0 (+ n 1)))
                      ((every (lambda (turn) (> turn 2)) (vector->list turns)) n)
                    (unless (eqv? latest id)
                      (set! latest id)
                      (vector-set! turns id (+ (vector-ref turns id) 1)))
                    (step id n)))))
    (map thread-join! (map (lambda (id) (spawn (lambda () (racer id)))) (iota count)))))

(let* ((mutex (make-mutex))
       (total 0)
       (steps (race 3 (lambda (id n)
                        (mutex-lock! mutex)
                        (let ((old total)) (fibonacci 5) (set! total (+ old 1)))
                        (mutex-unlock! mutex)))))
  (show "additions lost under a mutex" (- (apply + steps) total)))

(let* ((shared (make-hash-table eqv?))
       (steps (race 3 (lambda (id n) (hash-table-set! shared (+ (* n 3) id) n)))))
  (show "entries lost from a shared table" (- (apply + steps) (hash-table-size shared))))

(let ((pattern (regexp '(: ($ (+ alpha)) "=" ($ (+ num)))))
      (wrong 0))
  (race 2 (lambda (id n)
            (let* ((digits (number->string n))
                   (found (regexp-search pattern (string-append " 1 key=" digits ";"))))
              (unless (equal? (regexp-match-submatch found 2) digits) (set! wrong (+ wrong 1))))))
  (show "wrong matches of a shared regexp" wrong))

(let ((base (environment '(scheme base) '(brolga syntax)))
      (wrong 0))
  (race 2 (lambda (id n)
            (let ((form `(let-syntax ((m (lambda (x) (do ((i 0 (+ i 1))) ((= i 2000) ,n))))) (m))))
              (unless (eqv? (eval form base) n) (set! wrong (+ wrong 1))))))
  (show "wrong results of transformers under eval" wrong))

(define (depth n) (if (= n 0) (begin (thread-yield!) 0) (+ 1 (depth (- n 1)))))
(show "deep recursion in several threads at once"
      (map thread-join! (map (lambda (n) (spawn (lambda () (depth n)))) '(300000 200000 100000))))
