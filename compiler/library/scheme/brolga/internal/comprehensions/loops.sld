;;; How the qualifiers of SRFI 42 become loops.
;;;
;;; A generator is a macro that is called with a continuation, (macro argument ...), before its own
;;; operands. It ends by calling that macro with one more argument, which describes a loop:
;;;
;;;   ((outer-binding ...) (outer-command ...)      once, before the loop
;;;    ((variable initial) ...) more?               the loop's variables, and the test on entry
;;;    (inner-binding ...) (inner-command ...)      each round
;;;    wanted?                                      if false, the loop ends before the round's work
;;;    again? (step ...))                           after that work

(define-library (brolga internal comprehensions loops)
  (import (scheme base))
  (export accumulate :do :parallel :while :until :generator-proc)
  (begin
    ;; Starts with `state` bound to `initial`, rebinds it to `next` in each round of the qualifiers,
    ;; and gives its last value. All the loops end once `done?` is true of it. The state is passed
    ;; from round to round rather than assigned, so that it can stay in a register.
    (define-syntax accumulate
      (syntax-rules ()
        ((_ (state initial done?) qualifiers next)
         (let ((state initial)) (nest (state done? next) qualifiers)))))

    (define-syntax nest
      (syntax-rules (nested if not and or begin)
        ((_ (state done? next) ()) next)
        ((_ work ((nested inner ...) . rest)) (nest work (inner ... . rest)))
        ((_ (state . work) ((if test) . rest)) (if test (nest (state . work) rest) state))
        ((_ work ((not test) . rest)) (nest work ((if (not test)) . rest)))
        ((_ work ((and test ...) . rest)) (nest work ((if (and test ...)) . rest)))
        ((_ work ((or test ...) . rest)) (nest work ((if (or test ...)) . rest)))
        ((_ work ((begin command ...) . rest)) (begin command ... (nest work rest)))
        ((_ work ((generator operand ...) . rest)) (generator (run-loop work rest) operand ...))
        ((_ work (other . rest))
         (syntax-error "expected a qualifier such as (: i 10) or (if test), but got" other))))

    (define-syntax run-loop
      (syntax-rules ()
        ((_ (state done? next) rest
            (outer (setup ...) (binding ...) more? inner (command ...) wanted? again? (step ...)))
         (let outer
           setup ...
           (let loop ((state state) binding ...)
             (if more?
                 (let inner
                   command ...
                   (if wanted?
                       (let ((state (nest (state done? next) rest)))
                         (if (and (not done?) again?) (loop state step ...) state))
                       state))
                 state))))))

    ;; (:do (binding ...) more? (step ...)) (:do (let (outer ...) command ...) (binding ...) more?
    ;; (let (inner ...) command ...) again? (step ...)): The generator that spells out a loop, in
    ;; short or in full.
    (define-syntax :do
      (syntax-rules (let)
        ((_ (continue ...) bindings more? steps)
         (continue ... (() () bindings more? () () #t #t steps)))
        ((_ (continue ...) (let outer setup ...) bindings more? (let inner command ...)
            again? steps)
         (continue ... (outer (setup ...) bindings more? inner (command ...) #t again? steps)))))

    ;; (:parallel generator others ...): The generator that advances several generators together,
    ;; until one of them ends.
    (define-syntax :parallel
      (syntax-rules ()
        ((_ continuation (generator operand ...) others ...)
         (generator (merge-others continuation (others ...)) operand ...))))

    (define-syntax merge-others
      (syntax-rules ()
        ((_ (continue ...) () loop) (continue ... loop))
        ((_ continuation ((generator operand ...) . others) loop)
         (generator (merge-loops continuation others loop) operand ...))))

    (define-syntax merge-loops
      (syntax-rules ()
        ((_ continuation others
            ((outer1 ...) (setup1 ...) (binding1 ...) more1? (inner1 ...) (command1 ...)
             wanted1? again1? (step1 ...))
            ((outer2 ...) (setup2 ...) (binding2 ...) more2? (inner2 ...) (command2 ...)
             wanted2? again2? (step2 ...)))
         (merge-others continuation others
                       ((outer1 ... outer2 ...) (setup1 ... setup2 ...)
                        (binding1 ... binding2 ...) (and more1? more2?)
                        (inner1 ... inner2 ...) (command1 ... command2 ...)
                        (and wanted1? wanted2?) (and again1? again2?) (step1 ... step2 ...))))))

    ;; (:while generator test): The generator that runs `generator` until just before `test` is
    ;; false.
    (define-syntax :while
      (syntax-rules ()
        ((_ continuation (generator operand ...) test)
         (generator (restrict continuation test #t) operand ...))))

    ;; (:until generator test): The generator that runs `generator` until just after `test` is true.
    (define-syntax :until
      (syntax-rules ()
        ((_ continuation (generator operand ...) test)
         (generator (restrict continuation #t (not test)) operand ...))))

    (define-syntax restrict
      (syntax-rules ()
        ((_ (continue ...) before? after? (part ... wanted? again? steps))
         (continue ... (part ... (and wanted? before?) (and again? after?) steps)))))

    ;; (:generator-proc generator): A procedure that gives the next value of a generator, written
    ;; without its variable, at each call. After the last, it gives its own argument.
    (define-syntax :generator-proc
      (syntax-rules ()
        ((_ (generator operand ...)) (generator (loop-as-procedure element) element operand ...))))

    (define-syntax loop-as-procedure
      (syntax-rules ()
        ((_ element
            (outer (setup ...) ((variable initial) ...) more? inner (command ...) wanted? again?
                   (step ...)))
         (let outer
           setup ...
           (letrec ((resume (lambda (end) (round end initial ...)))
                    (finish (lambda (end) (set! resume values) end))
                    (round (lambda (end variable ...)
                             (if more?
                                 (let inner
                                   command ...
                                   (set! resume
                                         (lambda (end)
                                           (if again? (round end step ...) (finish end))))
                                   (if wanted? element (finish end)))
                                 (finish end)))))
             (lambda (end) (resume end)))))))))
