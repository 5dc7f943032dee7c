;; Handlers, error objects and guard.
(import (scheme base) (scheme read) (scheme file) (examples))
(define-syntax caught (syntax-rules () ((_ e) (guard (condition (#t condition)) e))))

(let ((e (caught (error "bad thing:" 1 '(two) "three"))))
  (show (error-object? e) (error-object-message e) (error-object-irritants e))
  (show (read-error? e) (file-error? e) (error-object? 'e) (read-error? 1) (file-error? 1)))
(show (read-error? (caught (read (open-input-string "(1"))))
      (file-error? (caught (open-input-file "no/such/file")))
      (error-object? (caught (vector-ref (vector) 0))))

(show (with-exception-handler (lambda (x) (* x 2)) (lambda () (+ 1 (raise-continuable 20)))))
(show (call-with-values
       (lambda ()
         (with-exception-handler (lambda (x) (values x x)) (lambda () (raise-continuable 3))))
       list))

;; A handler runs under the handlers outside it, and is back in force once it has returned.
(show (with-exception-handler
       (lambda (x) (list 'outer x))
       (lambda ()
         (with-exception-handler
          (lambda (x) (raise-continuable (list 'inner x)))
          (lambda () (let* ((a (raise-continuable 1)) (b (raise-continuable 2))) (list a b)))))))

;; Returning from `raise` is an error of its own, for the next handler.
(show (eq? 'first
           (caught (with-exception-handler (lambda (x) 'ignored) (lambda () (raise 'first))))))

(define (classify x)
  (guard (e ((number? e) 'number e)
            ((and (pair? e) (assq 'a e)) => cdr)
            ((and (pair? e) (assq 'b e)))
            (else (list 'other e)))
    (define raised x)
    (raise raised)))
(show (map classify '(1 ((a . 2)) ((b . 3)) "s" #f)))
(show (guard (e (#f 'never)) 'untouched) (caught (guard (e (#f 'never)) (raise 'passed))))
(show (call-with-values (lambda () (guard (e (#f 0)) (values 1 2))) list))

;; What a test or a clause raises goes outwards.
(show (caught (guard (e ((raise 'from-test) 1)) (raise 0)))
      (caught (guard (e (#t (raise 'from-clause))) (raise 0))))

;; Tests and clauses see the guard's parameters; a handler sees the raiser's.
(define place (make-parameter 'guard))
(show (guard (e ((place) => (lambda (seen) (list e seen (place)))))
        (parameterize ((place 'body))
          (with-exception-handler (lambda (x) (raise (place)))
                                  (lambda () (parameterize ((place 'raiser)) (raise 0)))))))

;; Re-entering a guard's body puts the guard back in force.
(let ((back #f) (results '()))
  (let ((result (guard (e (#t (list 'caught e)))
                  (raise (call/cc (lambda (k) (set! back k) 0))))))
    (set! results (cons result results))
    (if (< (length results) 3) (back (length results)) (show results))))

(show (let retry ((n 0))
        (guard (e ((< e 2000) (retry (+ e 1))) (else e))
          (raise n))))
