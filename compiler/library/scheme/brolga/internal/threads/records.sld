;;; What threads, mutexes and condition variables are made of.

(define-library (brolga internal threads records)
  (import (brolga internal primitives)
          (brolga internal threads rings))
  (export new-thread thread? thread-number name-of-thread specific-of-thread
          set-specific-of-thread! thread-phase set-thread-phase! thread-ended?
          thread-result set-thread-result! thread-continuation set-thread-continuation!
          thread-dynamic-state set-thread-dynamic-state! thread-outcome set-thread-outcome!
          thread-next set-thread-next! thread-node thread-roll-node
          thread-awaited set-thread-awaited! thread-watches set-thread-watches!
          thread-deadline set-thread-deadline! thread-timer-index set-thread-timer-index!
          thread-alerted? set-thread-alerted! thread-heir set-thread-heir!
          thread-joiners thread-prize set-thread-prize! thread-mutexes
          new-mutex mutex? name-of-mutex specific-of-mutex set-specific-of-mutex!
          state-of-mutex set-state-of-mutex! mutex-giver set-mutex-giver! mutex-waiters mutex-node
          new-condition-variable condition-variable? name-of-condition specific-of-condition
          set-specific-of-condition! condition-waiters)
  (begin
    (define-record-type %thread
      (thread-of number name specific phase result continuation dynamic-state outcome next
                 node roll-node awaited watches deadline timer-index alerted? heir joiners prize
                 mutexes)
      thread-record?
      (number thread-number)
      (name name-of-thread)
      (specific specific-of-thread set-specific-of-thread!)
      ;; `new`, then `started`, then one of `returned`, `failed` and `terminated`.
      (phase thread-phase set-thread-phase!)
      ;; Its thunk until it starts. In the end its result, or what it raised and the continuation
      ;; of that.
      (result thread-result set-thread-result!)

      ;; How it goes on, and with what value. The continuation is #f while it runs.
      (continuation thread-continuation set-thread-continuation!)
      (dynamic-state thread-dynamic-state set-thread-dynamic-state!)
      (outcome thread-outcome set-thread-outcome!)
      (next thread-next set-thread-next!) ; in the queue of those that are ready, or #f
      ;; Its places among the threads that await one thing, and among all threads.
      (node thread-node)
      (roll-node thread-roll-node)

      ;; While it waits: a thread, a mutex, a condition variable, or #t for the outside world.
      (awaited thread-awaited set-thread-awaited!)
      (watches thread-watches set-thread-watches!) ; its nodes in the rings of channels
      (deadline thread-deadline set-thread-deadline!)
      (timer-index thread-timer-index set-thread-timer-index!) ; #f if it has no deadline
      (alerted? thread-alerted? set-thread-alerted!)           ; whether signals await it
      (heir thread-heir set-thread-heir!) ; who is to own the mutex that it waits for

      (joiners thread-joiners)
      ;; Of the mutexes that it owns, those for which others wait are among these.
      (prize thread-prize set-thread-prize!) ; one, or #f
      (mutexes thread-mutexes))              ; a ring of any more

    ;; Whether an object is a thread.
    (define (thread? object) (thread-record? object))

    (define (new-thread number name phase thunk dynamic-state)
      (let ((thread (thread-of number name #f phase thunk #f dynamic-state #f #f
                               (make-node #f) (make-node #f) #f '() 0 #f #f #f
                               (make-ring) #f (make-ring))))
        (set-node-item! (thread-node thread) thread)
        (set-node-item! (thread-roll-node thread) thread)
        thread))

    (define (thread-ended? thread)
      (not (or (eq? (thread-phase thread) 'started) (eq? (thread-phase thread) 'new))))

    (define-record-type %mutex
      (mutex-of name specific state giver waiters node)
      mutex-record?
      (name name-of-mutex)
      (specific specific-of-mutex set-specific-of-mutex!)
      (state state-of-mutex set-state-of-mutex!) ; like `mutex-state`, but an owner may have ended
      (giver mutex-giver set-mutex-giver!)       ; the number of the thread that last handed it over
      (waiters mutex-waiters)
      (node mutex-node))                ; its place among its owner's mutexes

    ;; Whether an object is a mutex.
    (define (mutex? object) (mutex-record? object))

    (define (new-mutex name)
      (let ((mutex (mutex-of name #f 'not-abandoned -1 (make-ring) (make-node #f))))
        (set-node-item! (mutex-node mutex) mutex)
        mutex))

    (define-record-type %condition-variable
      (condition-of name specific waiters)
      condition-record?
      (name name-of-condition)
      (specific specific-of-condition set-specific-of-condition!)
      (waiters condition-waiters))

    ;; Whether an object is a condition variable.
    (define (condition-variable? object) (condition-record? object))

    (define (new-condition-variable name) (condition-of name #f (make-ring)))))
