;;; Calls procedures with arguments that they were not meant for. `exports.rs` puts the imports and
;;; `procedures`, a list of names and values, in front of this.
;;;
;;; The command line gives "ordinary" or "huge", and how many procedures to pass over. Each
;;; procedure gets a line of output: its name, then how many of its calls raised an error.

(define-record-type token (make-token) token?)

;; A procedure argument must not keep its caller going for ever.
(define (answering result)
  (let ((fuel 50))
    (lambda arguments
      (set! fuel (- fuel 1))
      (if (< fuel 0) (error "out of fuel") result))))

(define-syntax samples
  (syntax-rules () ((_ sample ...) (vector (lambda () sample) ...))))

;; Each call gets fresh ones, as it may change them.
(define finite-samples
  (samples 0 1 2 -1 256 1/2 -0.0 2.0 1e-300 +nan.0 -inf.0 1+2i #t #f #\a #\x10ffff 'name '()
           (list 1 2 3) (list #\a #\b) (list (cons 'a 1)) (list (list 1) (list 2)) (cons 1 2)
           (string) (string #\a #\x3bb #\c) (vector) (vector 3 1 2) (bytevector 1 255)
           (answering #t) (answering #f) (answering 1) (answering (list 1)) (eof-object) (make-token)
           (open-input-string "a b") (open-output-string) (open-input-bytevector (bytevector 1))
           (open-output-bytevector) (delay 1) (char-set #\a) (make-default-comparator)
           (alist->hash-table '((1 . 2)))))

(define ordinary-samples (vector-append finite-samples (samples (circular-list 1 2))))

(define huge-samples
  (samples (- (expt 2 60) 1) (- (expt 2 60)) (expt 2 60) (expt 2 64) (- (expt 10 30)) 1e300))

(define seed 1)

(define (random-sample choices)
  (set! seed (modulo (* seed 48271) 2147483647))
  (vector-ref choices (modulo seed (vector-length choices))))

(define (random-samples choices count)
  (if (= count 0) '() (cons (random-sample choices) (random-samples choices (- count 1)))))

(define (repeat count action)
  (do ((i 0 (+ i 1))) ((= i count)) (action i)))

(define (for-each-pair action lefts rights)
  (vector-for-each (lambda (left) (vector-for-each (lambda (right) (action left right)) rights))
                   lefts))

(define (ordinary-calls try)
  (try '())
  (vector-for-each (lambda (only) (try (list only))) ordinary-samples)
  (for-each-pair (lambda (a b) (try (list a b))) ordinary-samples ordinary-samples)
  (repeat 600 (lambda (i) (try (random-samples ordinary-samples (+ 3 (modulo i 4)))))))

;; A huge index into a circular list is rightly slow, so the two never meet.
(define (huge-calls try)
  (vector-for-each (lambda (only) (try (list only))) huge-samples)
  (for-each-pair (lambda (a b) (try (list a b)) (try (list b a)))
                 (vector-append finite-samples huge-samples)
                 huge-samples)
  (repeat 300 (lambda (i)
                (try (append (random-samples finite-samples (+ 1 (modulo i 2)))
                             (random-samples huge-samples 1)
                             (random-samples finite-samples (modulo i 3)))))))

(define log (current-output-port))

(define (count-errors procedure calls)
  (let ((errors 0))
    (calls (lambda (makers)
             (guard (problem ((error-object? problem) (set! errors (+ errors 1)))
                             (else #f))
               (apply procedure (map (lambda (make) (make)) makers)))))
    errors))

(define (test name procedure calls)
  (display name log)
  (flush-output-port log)
  (set! seed 1)
  (let ((errors (parameterize ((current-output-port (open-output-string))
                               (current-error-port (open-output-string))
                               (current-input-port (open-input-string "")))
                  (count-errors procedure calls))))
    (display " " log)
    (display errors log)
    (newline log)))

;; Many libraries export the same procedures.
(define (first-names entries)
  (let ((seen (make-hash-table eq?)))
    (let loop ((entries entries) (kept '()))
      (cond ((null? entries) (reverse kept))
            ((hash-table-exists? seen (cdar entries)) (loop (cdr entries) kept))
            (else (hash-table-set! seen (cdar entries) #t)
                  (loop (cdr entries) (cons (car entries) kept)))))))

;; No run may come near the time limit of a command.
(define batch-size 600)

;; The statuses are not 0, which the failures reported to SRFI 64 would turn into 1.
(let ((calls (if (equal? (cadr (command-line)) "huge") huge-calls ordinary-calls))
      (distinct (first-names procedures))
      (start (string->number (caddr (command-line)))))
  (let loop ((entries (list-tail distinct start)) (count 0))
    (cond ((null? entries) (exit 3))
          ((= count batch-size) (exit 4))
          (else (test (caar entries) (cdar entries) calls)
                (loop (cdr entries) (+ count 1))))))
