;;; Waiting for descriptors and for time. Only the calling thread waits, yet a program that has no
;;; threads gets no scheduler by using this.
;;;
;;; Nothing in this folder is ever pre-empted, so it needs no locks. While a change to shared state
;;; is under way, it calls only primitives and other code in this folder.

(define-library (brolga internal threads waiting)
  (import (brolga internal primitives))
  (export wait-for-descriptors wait-until-readable wait-until-writable wait-for-seconds
          pin-thread! unpin-thread! forget-other-threads! return-to-primordial!
          ;; For the scheduler and for sockets.
          install-scheduler! pinned? microseconds-in deadline-after deadline-in time-left passed?
          reading-channel writing-channel wait-for-channel wait-for-deadline)
  (begin
    ;; What the scheduler does, or #f until it has started. Unlike variables, a record is shared
    ;; with compiled code even if only evaluated code changes it.
    (define-record-type hooks
      (make-hooks suspend forget recover pins)
      hooks?
      (suspend suspend-hook set-suspend-hook!)
      (forget forget-hook set-forget-hook!)
      (recover recover-hook set-recover-hook!)
      (pins pin-count set-pin-count!))

    (define the-hooks (make-hooks #f #f #f 0))

    ;; (suspend channels deadline) runs other threads for at most that long. It may return early.
    (define (install-scheduler! suspend forget recover)
      (set-suspend-hook! the-hooks suspend)
      (set-forget-hook! the-hooks forget)
      (set-recover-hook! the-hooks recover))

    ;; Until the matching `unpin-thread!`, no other thread runs, even while this one waits.
    (define (pin-thread!) (set-pin-count! the-hooks (%+ (pin-count the-hooks) 1)))
    (define (unpin-thread!) (set-pin-count! the-hooks (%- (pin-count the-hooks) 1)))
    (define (pinned?) (%> (pin-count the-hooks) 0))

    ;; For a forked child. The calling thread becomes the primordial one, and the only one.
    (define (forget-other-threads!)
      (%leave-parent!)
      (let ((forget (forget-hook the-hooks)))
        (when forget (forget))))

    ;; For the REPL, after an evaluation that was cut short, perhaps in another thread.
    (define (return-to-primordial!)
      (set-pin-count! the-hooks 0)
      (let ((recover (recover-hook the-hooks)))
        (when recover (recover))))

    ;;; A deadline is a value of `current-jiffy`, which counts microseconds, or #f for none.

    ;; About thirty years. Any longer wait is cut to this, so that deadlines stay small.
    (define longest-seconds 1000000000)

    (define (deadline-in microseconds)
      (and microseconds (%+ (current-jiffy) microseconds)))

    (define (microseconds-in seconds)
      (cond ((not seconds) #f)
            ((%> seconds longest-seconds) (%* longest-seconds 1000000))
            ((%> seconds 0) (exact (ceiling (%* seconds 1000000))))
            (else 0)))

    (define (deadline-after seconds) (deadline-in (microseconds-in seconds)))

    (define (time-left deadline)
      (and deadline
           (let ((left (%- deadline (current-jiffy))))
             (if (%> left 0) left 0))))

    (define (passed? deadline) (eq? (time-left deadline) 0))

    ;;; A channel is one direction of a descriptor.

    (define (reading-channel descriptor) (%* descriptor 2))
    (define (writing-channel descriptor) (%+ (%* descriptor 2) 1))

    (define (usable-suspend) (and (not (pinned?)) (suspend-hook the-hooks)))

    ;; Gives #f if the deadline has passed. Otherwise the channel is worth trying, but no more.
    (define (wait-for-channel channel deadline)
      (let ((suspend (usable-suspend))
            (descriptors (%list (quotient channel 2))))
        (cond (suspend (suspend (%list channel) deadline))
              ((even? channel) (%poll-descriptors descriptors '() (time-left deadline)))
              (else (%poll-descriptors '() descriptors (time-left deadline))))
        (not (passed? deadline))))

    ;; Other threads get a turn even if the deadline has passed.
    (define (wait-for-deadline deadline)
      (let ((suspend (usable-suspend)))
        (if suspend
            (suspend '() deadline)
            (%poll-descriptors '() '() (time-left deadline)))
        (unless (passed? deadline) (wait-for-deadline deadline))))

    (define (wait-for-seconds seconds) (wait-for-deadline (deadline-after seconds)))

    (define (channels-of readers writers)
      (cond ((pair? readers)
             (cons (reading-channel (car readers)) (channels-of (cdr readers) writers)))
            ((pair? writers)
             (cons (writing-channel (car writers)) (channels-of readers (cdr writers))))
            (else '())))

    ;; Gives the descriptors that are ready, or none once the seconds are up. #f sets no limit.
    (define (wait-for-descriptors readers writers seconds)
      (let ((deadline (deadline-after seconds)))
        (let loop ()
          (let* ((suspend (usable-suspend))
                 (ready (%poll-descriptors readers writers (if suspend 0 (time-left deadline)))))
            (cond ((or (pair? ready) (passed? deadline)) ready)
                  (else (when suspend (suspend (channels-of readers writers) deadline))
                        (loop)))))))

    (define (wait-until-readable descriptor seconds)
      (pair? (wait-for-descriptors (%list descriptor) '() seconds)))

    (define (wait-until-writable descriptor seconds)
      (pair? (wait-for-descriptors '() (%list descriptor) seconds)))))
