;;; Choosing which thread runs.
;;;
;;; A thread that is not running is a continuation and a dynamic state. It is either in the queue of
;;; those that are ready, which take turns, or waiting: in the ring of some object, on channels, for
;;; a deadline, or for several of these. Whatever wakes it gives it an outcome, which its wait
;;; returns. The scheduler has no thread of its own, and runs in whichever has just stopped.

(define-library (brolga internal threads scheduler)
  (import (brolga internal primitives)
          (brolga internal arguments)
          (only (brolga internal control exceptions) raise error)
          (brolga internal threads errors)
          (brolga internal threads records)
          (brolga internal threads rings)
          (brolga internal threads timers)
          (only (brolga internal threads waiting) pinned? time-left passed?))
  (export current-thread thread-yield!
          ;; For the other parts.
          primordial-thread next-thread-number! enrol! withdraw! block! wake! run-next!
          give-way! suspend-on-channels! take-interrupt! set-signal-dispatcher!
          become-only-thread! resume-primordial!)
  (begin
    ;; A variable counts as assigned only once a `set!` of it is expanded. Compiled code must not
    ;; take one of these for a constant, just because only evaluated code gets to assign it.
    (define-syntax define-variable
      (syntax-rules ()
        ((_ name value) (define name (begin (lambda (new) (set! name new)) value)))))

    (define-variable primordial (new-thread 0 'primordial 'started #f #f))
    (define-variable current primordial)
    (define-variable fresh? #t)         ; whether the current turn began after the latest tick

    ;; The ends of the queue of threads that are ready. One that has been withdrawn stays in it,
    ;; with no continuation.
    (define-variable first-ready #f)
    (define-variable last-ready primordial)

    ;; The threads that have started and not ended, but for the primordial one.
    (define roll (make-ring))
    (define-variable threads-made 0)

    ;; For each channel, #f or a ring of threads; and how many threads are in those.
    (define-variable channel-rings (%vector))
    (define-variable watchers 0)

    ;; Runs the handlers of pending signals. It is #f while no signal has one.
    (define-variable signal-dispatcher #f)

    ;; The thread that is running.
    (define (current-thread) current)

    (define (primordial-thread) primordial)

    (define (next-thread-number!)
      (set! threads-made (%+ threads-made 1))
      threads-made)

    (define (set-signal-dispatcher! dispatcher) (set! signal-dispatcher dispatcher))

    ;;; Switching

    (define (make-ready! thread)
      (if first-ready (set-thread-next! last-ready thread) (set! first-ready thread))
      (set! last-ready thread))

    ;; Gives the outcome with which the current thread goes on. It must have been put where it will
    ;; be found. As a macro this adds no frame to those that each switch copies.
    (define-syntax switch!
      (syntax-rules ()
        ((_)
         (let ((outcome (%capture save-and-run-next!)))
           (when (thread-alerted? current) (rarely (handle-signals!)))
           outcome))))

    (define (save-and-run-next! continuation)
      (set-thread-continuation! current continuation)
      (unless (eq? (thread-dynamic-state current) (%dynamic-state))
        (set-thread-dynamic-state! current (%dynamic-state)))
      (run-next!))

    ;; Abandons the present continuation.
    (define (run-next!)
      (let ((next first-ready))
        (if next
            (let ((continuation (thread-continuation next)))
              (set! first-ready (thread-next next))
              (set-thread-next! next #f)
              (cond (continuation (set-thread-continuation! next #f)
                                  (set! current next)
                                  (set! fresh? #t)
                                  (%set-dynamic-state! (thread-dynamic-state next))
                                  (%resume continuation (thread-outcome next)))
                    (else (run-next!))))
            (rarely (begin (idle!) (run-next!))))))

    ;; Lets the other threads that are ready run before this one goes on.
    (define (thread-yield!)
      (unless first-ready (rarely (look-outside! 0)))
      (give-way!))

    (define (give-way!)
      (cond ((and first-ready (not (pinned?)))
             (make-ready! current)
             (switch!))
            ((thread-alerted? current) (rarely (handle-signals!))))
      (if #f #f))

    ;; Runs at each tick of the timer, and when a signal comes. A thread is pre-empted only after a
    ;; whole tick, so threads that yield or wait often keep to their order.
    (define (take-interrupt!)
      (%acknowledge-interrupt!)
      (look-outside! 0)
      (if (and fresh? (not (thread-alerted? primordial)))
          (set! fresh? #f)
          (give-way!)))

    (define (handle-signals!)
      (set-thread-alerted! current #f)
      (when signal-dispatcher (signal-dispatcher)))

    ;;; Starting, waiting and waking

    ;; Makes a new thread ready to resume a continuation with a value.
    (define (enrol! thread continuation value)
      (set-thread-continuation! thread continuation)
      (set-thread-outcome! thread value)
      (ring-add! roll (thread-roll-node thread))
      (make-ready! thread))

    ;; Takes a thread out of everything, for good.
    (define (withdraw! thread)
      (stop-waiting! thread)
      (ring-remove! (thread-roll-node thread))
      (set-thread-continuation! thread #f)
      (set-thread-dynamic-state! thread #f))

    ;; Waits in the ring of an object, until another thread wakes this one with a symbol. The
    ;; outcome is that, or `late` once the deadline has passed, or `again` if a signal's handler has
    ;; run.
    (define-syntax block!
      (syntax-rules ()
        ((_ who awaited ring deadline)
         (if (begin-waiting! who awaited ring deadline)
             (let ((outcome (switch!)))
               (when (pair? outcome) (rarely (report-deadlock outcome)))
               outcome)
             'late))))

    ;; Says whether there is any time to wait.
    (define (begin-waiting! who awaited ring deadline)
      (cond ((and deadline (passed? deadline)) #f)
            (else (when (pinned?) (rarely (refuse-to-wait who)))
                  (set-thread-awaited! current awaited)
                  (ring-add! ring (thread-node current))
                  (when deadline (add-timer! current deadline))
                  #t)))

    (define (refuse-to-wait who)
      (error (%string-append (symbol->string who) ": a transformer that `eval` has called cannot "
                             "wait for another thread")))

    (define (report-deadlock plights) (raise (deadlock-error plights)))

    (define (suspend-on-channels! channels deadline)
      ;; This alone can fail, so it comes first.
      (do ((rest channels (cdr rest))) ((null? rest))
        (%watch-channel! (car rest)))
      (do ((rest channels (cdr rest))) ((null? rest))
        (let ((node (make-node current)))
          (ring-add! (ring-of-channel (car rest)) node)
          (set-thread-watches! current (cons node (thread-watches current)))))
      (when (pair? channels) (set! watchers (%+ watchers 1)))
      (set-thread-awaited! current #t)
      (when (or deadline (null? channels)) (add-timer! current (or deadline never)))
      (switch!))

    (define never #xfffffffffffff)

    (define (ring-of-channel channel)
      (when (%>= channel (vector-length channel-rings))
        (set! channel-rings (%vector-append channel-rings (%make-vector (%+ channel 1) #f))))
      (unless (vector-ref channel-rings channel)
        (vector-set! channel-rings channel (make-ring)))
      (vector-ref channel-rings channel))

    (define (wake! thread outcome)
      (stop-waiting! thread)
      (set-thread-outcome! thread outcome)
      (make-ready! thread))

    (define (stop-waiting! thread)
      (ring-remove! (thread-node thread))
      (set-thread-awaited! thread #f)
      (when (thread-timer-index thread) (rarely (remove-timer! thread)))
      (when (pair? (thread-watches thread)) (rarely (stop-watching! thread))))

    (define (stop-watching! thread)
      (do ((nodes (thread-watches thread) (cdr nodes))) ((null? nodes))
        (ring-remove! (car nodes)))
      (set-thread-watches! thread '())
      (set! watchers (%- watchers 1)))

    ;;; The outside world

    ;; No thread is ready. If none ever can be, the primordial one is woken to raise an error.
    (define (idle!)
      (let ((sleeper (earliest-timer)))
        (cond ((%signal-pending?) (look-outside! 0))
              (sleeper (look-outside! (time-left (thread-deadline sleeper))))
              ((or (%> watchers 0) signal-dispatcher) (look-outside! #f))
              (else (wake! primordial (plights-of (all-threads)))))))

    (define (all-threads) (cons primordial (ring->list roll)))

    (define (plights-of threads)
      (if (null? threads)
          '()
          (let ((thread (car threads)))
            (cons (%list thread (thread-awaited thread) (thread-continuation thread))
                  (plights-of (cdr threads))))))

    ;; Wakes the threads whose channels, deadlines or signals have come, waiting at most so many
    ;; microseconds for one.
    (define (look-outside! limit)
      (unless (and (eq? limit 0) (eq? watchers 0))
        (do ((channels (%wait-for-events limit) (cdr channels))) ((null? channels))
          (let ((ring (ring-of-channel (car channels))))
            (do () ((ring-empty? ring))
              (wake! (ring-first ring) 'again)))))
      (when (%signal-pending?)
        (set-thread-alerted! primordial #t)
        (when (thread-awaited primordial) (wake! primordial 'again)))
      (when (earliest-timer) (wake-sleepers! (current-jiffy))))

    (define (wake-sleepers! now)
      (let ((sleeper (earliest-timer)))
        (when (and sleeper (%<= (thread-deadline sleeper) now))
          (wake! sleeper 'late)
          (wake-sleepers! now))))

    ;;; Starting afresh

    ;; The other threads count as terminated.
    (define (become-only-thread!)
      (do ((threads (all-threads) (cdr threads))) ((null? threads))
        (withdraw! (car threads))
        (unless (eq? (car threads) current) (set-thread-phase! (car threads) 'terminated)))
      (set-thread-alerted! current #f)
      (set! primordial current)
      (set! signal-dispatcher #f))

    ;; Makes the running code the primordial thread's, whatever that was doing.
    (define (resume-primordial!)
      (withdraw! primordial)
      (set! current primordial)
      ;; It must not stay in the queue, which it may soon join again.
      (let ((first first-ready))
        (set! first-ready #f)
        (let requeue ((thread first))
          (when thread
            (let ((next (thread-next thread)))
              (set-thread-next! thread #f)
              (when (thread-continuation thread) (make-ready! thread))
              (requeue next))))))))
