;;; Starting the scheduler. The compiler prepares a program for pre-emption, and its ports for
;;; waiting, only if it can reach this.

(define-library (brolga internal threads startup)
  (import (brolga internal primitives)
          (brolga internal threads lives)
          (brolga internal threads records)
          (brolga internal threads scheduler)
          (brolga internal threads streams)
          (brolga internal threads waiting))
  (export start-scheduler! start-preemption! on-fork!)
  (begin
    (define-record-type progress
      (make-progress started? ticking? after-fork)
      progress?
      (started? started? set-started!)
      (ticking? ticking? set-ticking!)
      (after-fork after-fork set-after-fork!))

    (define so-far (make-progress #f #f #f))

    ;; Gives the one thunk that a forked child is to call.
    (define (on-fork! thunk) (set-after-fork! so-far thunk))

    (define (start-scheduler!)
      (unless (started? so-far)
        (set-started! so-far #t)
        (install-scheduler! suspend-on-channels! forget recover)
        (%set-stream-server! serve-stream)
        (%set-interrupt-handler! interrupt)))

    (define (start-preemption!)
      (unless (ticking? so-far)
        (set-ticking! so-far #t)
        (start-scheduler!)
        (%start-ticking!)))

    (define interrupt
      (case-lambda
        (() (take-interrupt!))
        ((procedure arguments) (take-interrupt!) (%apply procedure arguments))))

    ;; A forked child inherits no timer.
    (define (forget)
      (set-ticking! so-far #f)
      (become-only-thread!)
      (when (after-fork so-far) ((after-fork so-far))))

    ;; A thread that was running when the evaluation stopped has lost its continuation.
    (define (recover)
      (let ((thread (current-thread)))
        (resume-primordial!)
        (unless (or (eq? thread (primordial-thread))
                    (thread-continuation thread)
                    (thread-ended? thread))
          (end-thread! thread 'terminated #f))))))
