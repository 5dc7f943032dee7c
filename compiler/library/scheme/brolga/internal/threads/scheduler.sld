;;; Choosing which thread runs.
;;;
;;; A thread that is not running is a continuation and a dynamic state. It is either in the ring of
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
          suspend-on-channels! take-interrupt! set-signal-dispatcher! become-only-thread!
          resume-primordial!)
  (begin
    (define-record-type scheduler
      (make-scheduler current primordial fresh? count channels watchers dispatcher)
      scheduler?
      (current scheduler-current set-current!)
      (primordial scheduler-primordial set-primordial!)
      (fresh? scheduler-fresh? set-fresh!) ; whether the current turn began after the latest tick
      (count scheduler-count set-count!)   ; of the threads ever made
      (channels scheduler-channels set-channels!) ; a vector of rings and #f, by channel
      (watchers scheduler-watchers set-watchers!) ; how many threads wait on channels
      ;; Runs the handlers of pending signals. It is #f while no signal has one.
      (dispatcher scheduler-dispatcher set-dispatcher!))

    (define ready (make-ring))

    ;; The threads that have started and not ended, but for the primordial one.
    (define roll (make-ring))

    (define the-scheduler
      (let ((first (new-thread 0 'primordial 'started #f #f)))
        (make-scheduler first first #t 0 (%vector) 0 #f)))

    ;; The thread that is running.
    (define (current-thread) (scheduler-current the-scheduler))

    (define (primordial-thread) (scheduler-primordial the-scheduler))

    (define (next-thread-number!)
      (set-count! the-scheduler (%+ (scheduler-count the-scheduler) 1))
      (scheduler-count the-scheduler))

    (define (set-signal-dispatcher! dispatcher) (set-dispatcher! the-scheduler dispatcher))

    ;;; Switching

    ;; Gives the outcome with which the thread goes on. It must have been put where it will be found.
    (define (switch-from! thread)
      (let ((outcome (%capture (lambda (continuation)
                                 (set-thread-continuation! thread continuation)
                                 (set-thread-dynamic-state! thread (%dynamic-state))
                                 (run-next!)))))
        (when (thread-alerted? thread) (rarely (handle-signals! thread)))
        outcome))

    ;; Abandons the present continuation.
    (define (run-next!)
      (let ((next (ring-first ready)))
        (if next
            (let ((continuation (thread-continuation next)))
              (ring-remove! (thread-node next))
              (set-thread-continuation! next #f)
              (set-current! the-scheduler next)
              (set-fresh! the-scheduler #t)
              (%set-dynamic-state! (thread-dynamic-state next))
              (%resume continuation (thread-outcome next)))
            (rarely (begin (idle!) (run-next!))))))

    ;; Lets the other threads that are ready run before this one goes on.
    (define (thread-yield!)
      (when (ring-empty? ready) (rarely (look-outside! 0)))
      (give-way!))

    (define (give-way!)
      (let ((thread (current-thread)))
        (cond ((and (not (ring-empty? ready)) (not (pinned?)))
               (ring-add! ready (thread-node thread))
               (switch-from! thread))
              ((thread-alerted? thread) (handle-signals! thread)))
        (if #f #f)))

    ;; Runs at each tick of the timer, and when a signal comes. A thread is pre-empted only after a
    ;; whole tick, so threads that yield or wait often keep to their order.
    (define (take-interrupt!)
      (%acknowledge-interrupt!)
      (look-outside! 0)
      (if (and (scheduler-fresh? the-scheduler) (not (thread-alerted? (primordial-thread))))
          (set-fresh! the-scheduler #f)
          (give-way!)))

    (define (handle-signals! thread)
      (set-thread-alerted! thread #f)
      (let ((dispatch (scheduler-dispatcher the-scheduler)))
        (when dispatch (dispatch))))

    ;;; Starting, waiting and waking

    ;; Makes a new thread ready to resume a continuation with a value.
    (define (enrol! thread continuation value)
      (set-thread-continuation! thread continuation)
      (set-thread-outcome! thread value)
      (ring-add! roll (thread-roll-node thread))
      (ring-add! ready (thread-node thread)))

    ;; Takes a thread out of everything, for good.
    (define (withdraw! thread)
      (stop-waiting! thread)
      (ring-remove! (thread-roll-node thread))
      (set-thread-continuation! thread #f)
      (set-thread-dynamic-state! thread #f))

    ;; Waits in the ring of an object, until another thread wakes this one with a symbol. The outcome
    ;; is that, or `late` once the deadline has passed, or `again` if a signal's handler has run.
    (define (block! who awaited ring deadline)
      (let ((thread (current-thread)))
        (cond ((and deadline (passed? deadline)) 'late)
              ((pinned?) (error (%string-append (symbol->string who) ": a transformer that `eval` "
                                                "has called cannot wait for another thread")))
              (else
               (set-thread-awaited! thread awaited)
               (ring-add! ring (thread-node thread))
               (when deadline (add-timer! thread deadline))
               (let ((outcome (switch-from! thread)))
                 (when (pair? outcome) (raise (deadlock-error outcome)))
                 outcome)))))

    (define (suspend-on-channels! channels deadline)
      (let ((thread (current-thread)))
        ;; This alone can fail, so it comes first.
        (do ((rest channels (cdr rest))) ((null? rest))
          (%watch-channel! (car rest)))
        (do ((rest channels (cdr rest))) ((null? rest))
          (let ((node (make-node thread)))
            (ring-add! (ring-of-channel (car rest)) node)
            (set-thread-watches! thread (cons node (thread-watches thread)))))
        (when (pair? channels) (count-watchers! 1))
        (set-thread-awaited! thread #t)
        (when (or deadline (null? channels)) (add-timer! thread (or deadline never)))
        (switch-from! thread)
        #t))

    (define never #xfffffffffffff)

    (define (count-watchers! change)
      (set-watchers! the-scheduler (%+ (scheduler-watchers the-scheduler) change)))

    (define (ring-of-channel channel)
      (let ((rings (scheduler-channels the-scheduler)))
        (cond ((%>= channel (vector-length rings))
               (set-channels! the-scheduler (%vector-append rings (%make-vector (%+ channel 1) #f)))
               (ring-of-channel channel))
              ((vector-ref rings channel))
              (else (vector-set! rings channel (make-ring))
                    (vector-ref rings channel)))))

    (define (wake! thread outcome)
      (stop-waiting! thread)
      (set-thread-outcome! thread outcome)
      (ring-add! ready (thread-node thread)))

    (define (stop-waiting! thread)
      (ring-remove! (thread-node thread))
      (set-thread-awaited! thread #f)
      (when (thread-timer-index thread) (rarely (remove-timer! thread)))
      (when (pair? (thread-watches thread)) (rarely (stop-watching! thread))))

    (define (stop-watching! thread)
      (do ((nodes (thread-watches thread) (cdr nodes))) ((null? nodes))
        (ring-remove! (car nodes)))
      (set-thread-watches! thread '())
      (count-watchers! -1))

    ;;; The outside world

    ;; No thread is ready. If none ever can be, the primordial one is woken to raise an error.
    (define (idle!)
      (let ((sleeper (earliest-timer)))
        (cond ((%signal-pending?) (look-outside! 0))
              (sleeper (look-outside! (time-left (thread-deadline sleeper))))
              ((or (%> (scheduler-watchers the-scheduler) 0) (scheduler-dispatcher the-scheduler))
               (look-outside! #f))
              (else (wake! (primordial-thread) (plights-of (all-threads)))))))

    (define (all-threads) (cons (primordial-thread) (ring->list roll)))

    (define (plights-of threads)
      (if (null? threads)
          '()
          (let ((thread (car threads)))
            (cons (%list thread (thread-awaited thread) (thread-continuation thread))
                  (plights-of (cdr threads))))))

    ;; Wakes the threads whose channels, deadlines or signals have come, waiting at most so many
    ;; microseconds for one.
    (define (look-outside! limit)
      (unless (and (eq? limit 0) (eq? (scheduler-watchers the-scheduler) 0))
        (do ((channels (%wait-for-events limit) (cdr channels))) ((null? channels))
          (let ((ring (ring-of-channel (car channels))))
            (do () ((ring-empty? ring))
              (wake! (ring-first ring) 'again)))))
      (when (%signal-pending?)
        (let ((primordial (primordial-thread)))
          (set-thread-alerted! primordial #t)
          (when (thread-awaited primordial) (wake! primordial 'again))))
      (when (earliest-timer) (wake-sleepers! (current-jiffy))))

    (define (wake-sleepers! now)
      (let ((sleeper (earliest-timer)))
        (when (and sleeper (%<= (thread-deadline sleeper) now))
          (wake! sleeper 'late)
          (wake-sleepers! now))))

    ;;; Starting afresh

    ;; The other threads vanish, and keep whatever mutexes they hold.
    (define (become-only-thread!)
      (let ((survivor (current-thread)))
        (do ((threads (all-threads) (cdr threads))) ((null? threads))
          (withdraw! (car threads))
          (unless (eq? (car threads) survivor) (set-thread-phase! (car threads) 'terminated)))
        (set-thread-alerted! survivor #f)
        (set-primordial! the-scheduler survivor)
        (set-dispatcher! the-scheduler #f)))

    ;; Makes the running code the primordial thread's, whatever that was doing.
    (define (resume-primordial!)
      (withdraw! (primordial-thread))
      (set-current! the-scheduler (primordial-thread)))))
