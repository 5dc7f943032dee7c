;;; Counts, looks up and deletes in hash tables keyed by integers, symbols, strings and lists.
(import (scheme base) (scheme read) (scheme write)
        (only (srfi 69) make-hash-table hash-table-ref/default hash-table-set!
              hash-table-update!/default hash-table-delete! hash-table-size))

(define seed 1)
(define (random-below bound)
  (set! seed (modulo (* seed 16807) 2147483647))
  (modulo seed bound))

(define (keys count make)
  (let ((all (make-vector count)))
    (do ((i 0 (+ i 1))) ((= i count) all)
      (vector-set! all i (make i)))))

(define (name i) (string-append "key-" (number->string i)))

(define (exercise table keys steps)
  (let loop ((step 0) (total 0))
    (if (= step steps)
        (+ total (hash-table-size table))
        (let ((key (vector-ref keys (random-below (vector-length keys)))))
          (case (modulo step 8)
            ((0) (hash-table-set! table key 1))
            ((1 2 3) (hash-table-update!/default table key (lambda (n) (+ n 1)) 0))
            ((4) (hash-table-delete! table key)))
          (loop (+ step 1) (+ total (hash-table-ref/default table key 0)))))))

(let* ((steps (read))
       (integers (exercise (make-hash-table eqv?) (keys 100000 (lambda (i) (* i 7919))) steps))
       (symbols (exercise (make-hash-table eq?) (keys 5000 (lambda (i) (string->symbol (name i)))) steps))
       (strings (exercise (make-hash-table string=?) (keys 20000 name) steps))
       (lists (exercise (make-hash-table equal?)
                        (keys 10000 (lambda (i) (list (quotient i 100) (modulo i 100))))
                        (quotient steps 4))))
  (write (list integers symbols strings lists))
  (newline))
