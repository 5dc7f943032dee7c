;;; How a thread begins and ends.

(define-library (brolga internal threads lives)
  (import (brolga internal primitives)
          (only (brolga internal control dynamic-state) state-for-thread)
          (only (brolga internal threads mutexes) abandon-mutexes! wake-all!)
          (brolga internal threads records)
          (brolga internal threads scheduler))
  (export thread-for launch! end-thread!)
  (begin
    ;; A continuation that calls the thunk it is given. It is captured as the program starts, so
    ;; that a thread has the whole stack, and keeps nothing of its parent's alive.
    (define origin
      ((%conceal (lambda ()
                   (let ((received (%capture (lambda (continuation) continuation))))
                     (if (procedure? received) (received) received))))))

    (define (thread-for thunk name)
      (let ((state (state-for-thread fail)))
        (new-thread (next-thread-number!) name 'new thunk state)))

    (define (launch! thread)
      (set-thread-phase! thread 'started)
      (enrol! thread origin run-thread))

    ;; A continuation may bring another thread to the end of this call, and it is that which ends.
    (define (run-thread)
      (let ((thunk (thread-result (current-thread))))
        (set-thread-result! (current-thread) #f)
        (finish 'returned (thunk))))

    ;; Each thread's outermost exception handler.
    (define (fail condition)
      (%capture (lambda (continuation) (finish 'failed (cons condition continuation)))))

    (define (finish phase result)
      (end-thread! (current-thread) phase result)
      (run-next!))

    ;; No `after` thunk runs.
    (define (end-thread! thread phase result)
      (when (eq? thread (primordial-thread)) (%exit (if (eq? phase 'failed) 70 0)))
      (set-thread-phase! thread phase)
      (set-thread-result! thread result)
      (withdraw! thread)
      (abandon-mutexes! thread)
      (wake-all! (thread-joiners thread)))))
