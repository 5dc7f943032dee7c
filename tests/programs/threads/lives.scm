;; SRFI 18: how threads start, take turns, end and are joined, and what each has of its own.
(import (scheme base) (srfi 18) (only (srfi 19) make-time time-duration) (report))

(define first (make-thread (lambda () (thread-name (current-thread))) 'first))
(thread-specific-set! first "mine")
(show "a thread" first (thread? first) (thread? car) (thread-name first) (thread-specific first))
(show "starting gives it" (eq? (thread-start! first) first))
(show "joining gives its result, each time" (thread-join! first) (thread-join! first))
(show "several results"
      (call-with-values (lambda () (thread-join! (spawn (lambda () (values 1 2))))) list))
(show "starting it again" (failure (thread-start! first)))

(let* ((log '())
       (note! (lambda (entry) (set! log (cons entry log))))
       (worker (lambda (a b) (spawn (lambda () (note! a) (thread-yield!) (note! b))))))
  (for-each thread-join! (list (worker 'a1 'a2) (worker 'b1 'b2) (worker 'c1 'c2)))
  (show "yielding takes turns" (reverse log)))

;;; Time

(define (now) (time->seconds (current-time)))
(define (lasts-at-least? seconds thunk)
  (let ((start (now))) (thunk) (>= (- (now) start) (- seconds 1e-5))))

(show "times" (time? (current-time)) (time? 5) (time->seconds (seconds->time 12.5)))
(show "sleeping for seconds, until a time, for a duration"
      (lasts-at-least? 0.02 (lambda () (thread-sleep! 1/50)))
      (lasts-at-least? 0.02 (lambda () (thread-sleep! (seconds->time (+ (now) 0.02)))))
      (lasts-at-least? 0.02 (lambda () (thread-sleep! (make-time time-duration 20000000 0)))))
(thread-sleep! -1)

;; The sleepers start together, and a third of them are taken out of the timers' heap early.
(let* ((woken '())
       (doomed? (lambda (n) (= (modulo n 3) 0)))
       (start #f)
       (sleeper (lambda (n)
                  (spawn (lambda ()
                           (thread-sleep! (seconds->time (+ start (* n 0.02))))
                           (set! woken (cons n woken))))))
       (order '(7 3 11 1 9 5 12 2 8 6 10 4)))
  (set! start (+ (now) 0.3))
  (let ((threads (map sleeper order)))
    (thread-yield!)
    (for-each (lambda (n thread) (when (doomed? n) (thread-terminate! thread))) order threads)
    (for-each (lambda (n thread) (unless (doomed? n) (thread-join! thread))) order threads))
  (show "sleepers wake in order" (reverse woken)))

;;; Ending badly

(define (outcome thunk)
  (guard (e ((join-timeout-exception? e) 'timeout)
            ((terminated-thread-exception? e) 'terminated)
            ((uncaught-exception? e) (list 'uncaught (uncaught-exception-reason e))))
    (thunk)))

(define sleeper (spawn (lambda () (thread-sleep! +inf.0)) 'sleeper))
(show "joining in vain"
      (outcome (lambda () (thread-join! sleeper 0.01)))
      (thread-join! sleeper 0 'instead))
(define joiner (spawn (lambda () (outcome (lambda () (thread-join! sleeper))))))
(thread-yield!)
(thread-terminate! sleeper)
(show "terminating wakes a joiner" (thread-join! joiner) (failure (thread-join! sleeper)))
(show "a thread terminates itself"
      (outcome (lambda ()
                 (thread-join! (spawn (lambda () (thread-terminate! (current-thread)) 'alive))))))
(thread-terminate! first)
(show "terminating one that has ended changes nothing" (thread-join! first))
(show "an uncaught object" (outcome (lambda () (thread-join! (spawn (lambda () (raise 'oops)))))))
(show "a handler may answer for the join"
      (with-exception-handler (lambda (e) (* 10 (uncaught-exception-reason e)))
        (lambda () (+ 1 (thread-join! (spawn (lambda () (raise 123))))))))
(define (faulty x) (+ (car x) 1))
(show "an uncaught error says where"
      (failure (thread-join! (spawn (lambda () (faulty 5)) 'careless))))

;;; What each has of its own

(define colour (make-parameter 'plain))
(let* ((child (parameterize ((colour 'inherited))
                (make-thread (lambda ()
                               (let ((before (colour)))
                                 (parameterize ((colour 'own))
                                   (thread-yield!)
                                   (list before (colour))))))))
       (seen (parameterize ((colour 'parent))
               (thread-start! child)
               (thread-yield!)
               (colour))))
  (show "parameters" seen (thread-join! child) (colour)))
(parameterize ((colour 'parent))
  (thread-join! (spawn (lambda () (colour 'changed))))
  (show "setting a bound parameter in a child" (colour)))

(let* ((handler (lambda (e) 'parent))
       (child (with-exception-handler handler
                (lambda ()
                  (show "the current handler" (eq? (current-exception-handler) handler))
                  (spawn (lambda () (raise-continuable 'unhandled)))))))
  (show "handlers are not inherited" (outcome (lambda () (thread-join! child)))))

(let* ((log '())
       (note! (lambda (entry) (set! log (cons entry log))))
       (winding (lambda (in out body)
                  (dynamic-wind (lambda () (note! in)) body (lambda () (note! out))))))
  (winding 'in 'out
           (lambda ()
             (let ((doomed (spawn (lambda () (winding 'doomed-in 'doomed-out
                                                      (lambda () (thread-sleep! 1000))))))
                   (child (spawn (lambda ()
                                   (call-with-current-continuation
                                    (lambda (escape)
                                      (winding 'child-in 'child-out
                                               (lambda () (thread-yield!) (escape #f)))))))))
               (thread-join! child)
               (thread-terminate! doomed))))
  (show "switching and terminating run no winders" (reverse log)))

(let* ((saved #f)
       (donor (spawn (lambda () (list 'from (call/cc (lambda (k) (set! saved k) 'donor)))))))
  (thread-join! donor)
  (show "another thread's continuation"
        (thread-join! (spawn (lambda () (saved 'borrower))))
        (thread-join! donor)))

(show "wrong arguments"
      (failure (make-thread 5))
      (failure (thread-join! 'thread))
      (failure (thread-sleep! "soon"))
      (failure (thread-sleep! +nan.0)))

;; The program ends with its primordial thread.
(spawn (lambda () (thread-sleep! 1000) (show "too late")))
(thread-yield!)
