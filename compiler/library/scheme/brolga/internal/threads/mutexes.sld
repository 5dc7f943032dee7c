;;; Mutexes and condition variables. Unlocking hands a mutex straight to the thread that has waited
;;; longest, so no thread is passed over for ever.

(define-library (brolga internal threads mutexes)
  (import (brolga internal primitives)
          (brolga internal arguments)
          (only (brolga internal control exceptions) raise-continuable)
          (brolga internal threads errors)
          (brolga internal threads records)
          (brolga internal threads rings)
          (brolga internal threads scheduler)
          (brolga internal threads timeouts))
  (export make-mutex mutex-name mutex-specific mutex-specific-set! mutex-state
          mutex-lock! mutex-unlock!
          make-condition-variable condition-variable-name condition-variable-specific
          condition-variable-specific-set! condition-variable-signal! condition-variable-broadcast!
          ;; For the other parts.
          abandon-mutexes! wake-all!)
  (begin
    (define (check-mutex who object) (check who mutex? "a mutex" object))

    (define (check-condition who object)
      (check who condition-variable? "a condition variable" object))

    ;; Makes a mutex, which is unlocked. The name may be any object, and is shown in errors.
    (define make-mutex
      (case-lambda
        (() (new-mutex #f))
        ((name) (new-mutex name))))

    ;; The name that a mutex was given, or #f.
    (define (mutex-name mutex)
      (check-mutex 'mutex-name mutex)
      (name-of-mutex mutex))

    ;; The object that the program keeps in a mutex, which is #f at first.
    (define (mutex-specific mutex)
      (check-mutex 'mutex-specific mutex)
      (specific-of-mutex mutex))

    ;; Keeps an object in a mutex, for `mutex-specific`.
    (define (mutex-specific-set! mutex object)
      (check-mutex 'mutex-specific-set! mutex)
      (set-specific-of-mutex! mutex object))

    ;; For a locked mutex, the thread that owns it or `not-owned`. For an unlocked one, `abandoned`
    ;; if its owner ended holding it, and otherwise `not-abandoned`.
    (define (mutex-state mutex)
      (check-mutex 'mutex-state mutex)
      (true-state mutex))

    ;; A thread keeps track only of those of its mutexes that others wait for. The rest find out
    ;; here that it has ended.
    (define (true-state mutex)
      (let ((state (state-of-mutex mutex)))
        (if (and (thread? state) (thread-ended? state)) 'abandoned state)))

    ;; Locks a mutex, waiting until it is free. Gives #t, or #f if the timeout comes first. The
    ;; owner is the current thread unless another thread is given, or #f for none.
    (define mutex-lock!
      (case-lambda
        ((mutex)
         (check-mutex 'mutex-lock! mutex)
         (lock! mutex #f (current-thread)))
        ((mutex timeout) (mutex-lock! mutex timeout (current-thread)))
        ((mutex timeout owner)
         (check-mutex 'mutex-lock! mutex)
         (when owner (check 'mutex-lock! thread? "a thread or #f" owner))
         (lock! mutex (timeout->deadline 'mutex-lock! timeout) owner))))

    (define (lock! mutex deadline owner)
      (cond ((eq? (state-of-mutex mutex) 'not-abandoned)
             (set-state-of-mutex! mutex (or owner 'not-owned))
             #t)
            (else (contend! mutex deadline owner))))

    (define (contend! mutex deadline owner)
      (case (cond ((eq? (true-state mutex) 'abandoned)
                   (set-state-of-mutex! mutex (or owner 'not-owned))
                   'abandoned)
                  ;; To queue straight after handing it over would make threads switch at every
                  ;; lock.
                  ((and (eq? (mutex-giver mutex) (thread-number (current-thread))) (not deadline))
                   (set-mutex-giver! mutex -1)
                   (rarely (give-way!))
                   'again)
                  (else (tell-owner! mutex)
                        (unless (eq? (thread-heir (current-thread)) owner)
                          (set-thread-heir! (current-thread) owner))
                        (block! 'mutex-lock! mutex (mutex-waiters mutex) deadline)))
        ((not-abandoned) #t)
        ((late) #f)
        ((again) (lock! mutex deadline owner))
        (else (rarely (raise-continuable (abandoned-mutex-error mutex))))))

    ;; For a mutex that has waiters, which must be woken if its owner ends.
    (define (tell-owner! mutex)
      (let ((owner (state-of-mutex mutex)))
        (cond ((or (not (thread? owner))
                   (eq? (thread-prize owner) mutex)
                   (in-ring? (mutex-node mutex))))
              ((holds-prize? owner) (ring-add! (thread-mutexes owner) (mutex-node mutex)))
              (else (set-thread-prize! owner mutex)))))

    (define (holds-prize? thread)
      (and (thread-prize thread) (eq? (state-of-mutex (thread-prize thread)) thread)))

    (define (release! mutex state)
      (ring-remove! (mutex-node mutex))
      (if (ring-empty? (mutex-waiters mutex))
          (set-state-of-mutex! mutex state)
          (hand-over! mutex state)))

    (define (hand-over! mutex state)
      (let ((next (ring-first (mutex-waiters mutex))))
        (wake! next state)
        (set-state-of-mutex! mutex (or (thread-heir next) 'not-owned))
        (set-mutex-giver! mutex (thread-number (current-thread)))
        (cond ((ring-empty? (mutex-waiters mutex)))
              ((eq? (true-state mutex) 'abandoned) (hand-over! mutex 'abandoned))
              (else (tell-owner! mutex)))))

    (define (abandon-mutexes! thread)
      (when (holds-prize? thread) (release! (thread-prize thread) 'abandoned))
      (do () ((ring-empty? (thread-mutexes thread)))
        (release! (ring-first (thread-mutexes thread)) 'abandoned)))

    ;; Unlocks a mutex, whoever owns it. Given a condition variable, it then waits for that, and
    ;; gives #f if the timeout comes first. The wait may end early, so test the condition again.
    (define mutex-unlock!
      (case-lambda
        ((mutex)
         (check-mutex 'mutex-unlock! mutex)
         (release! mutex 'not-abandoned)
         #t)
        ((mutex condition-variable) (unlock-and-wait! mutex condition-variable #f))
        ((mutex condition-variable timeout)
         (unlock-and-wait! mutex condition-variable (timeout->deadline 'mutex-unlock! timeout)))))

    (define (unlock-and-wait! mutex condition deadline)
      (check-mutex 'mutex-unlock! mutex)
      (check-condition 'mutex-unlock! condition)
      (release! mutex 'not-abandoned)
      (not (eq? (block! 'mutex-unlock! condition (condition-waiters condition) deadline) 'late)))

    ;; Makes a condition variable. The name may be any object, and is shown in errors.
    (define make-condition-variable
      (case-lambda
        (() (new-condition-variable #f))
        ((name) (new-condition-variable name))))

    ;; The name that a condition variable was given, or #f.
    (define (condition-variable-name condition-variable)
      (check-condition 'condition-variable-name condition-variable)
      (name-of-condition condition-variable))

    ;; The object that the program keeps in a condition variable, which is #f at first.
    (define (condition-variable-specific condition-variable)
      (check-condition 'condition-variable-specific condition-variable)
      (specific-of-condition condition-variable))

    ;; Keeps an object in a condition variable, for `condition-variable-specific`.
    (define (condition-variable-specific-set! condition-variable object)
      (check-condition 'condition-variable-specific-set! condition-variable)
      (set-specific-of-condition! condition-variable object))

    ;; Wakes the thread that has waited longest for a condition variable, if any waits.
    (define (condition-variable-signal! condition-variable)
      (check-condition 'condition-variable-signal! condition-variable)
      (let ((thread (ring-first (condition-waiters condition-variable))))
        (when thread (wake! thread 'again))))

    ;; Wakes all the threads that wait for a condition variable.
    (define (condition-variable-broadcast! condition-variable)
      (check-condition 'condition-variable-broadcast! condition-variable)
      (wake-all! (condition-waiters condition-variable)))

    (define (wake-all! ring)
      (do () ((ring-empty? ring))
        (wake! (ring-first ring) 'again)))))
