;;; The threads that wait with a deadline, in a binary heap with the earliest on top. Each knows its
;;; index, so one that is woken early leaves nothing behind.

(define-library (brolga internal threads timers)
  (import (brolga internal primitives)
          (brolga internal threads records))
  (export add-timer! remove-timer! earliest-timer)
  (begin
    (define-record-type heap
      (make-heap slots size)
      heap?
      (slots heap-slots set-heap-slots!)
      (size heap-size set-heap-size!))

    (define timers (make-heap (%make-vector 16 #f) 0))

    (define (thread-at index) (vector-ref (heap-slots timers) index))

    (define (place! thread index)
      (vector-set! (heap-slots timers) index thread)
      (set-thread-timer-index! thread index))

    (define (earlier? first second) (%< (thread-deadline first) (thread-deadline second)))

    ;; The thread with the earliest deadline, or #f.
    (define (earliest-timer) (thread-at 0))

    (define (add-timer! thread deadline)
      (let ((size (heap-size timers)))
        (when (%= size (vector-length (heap-slots timers)))
          (set-heap-slots! timers (%vector-append (heap-slots timers) (%make-vector size #f))))
        (set-heap-size! timers (%+ size 1))
        (set-thread-deadline! thread deadline)
        (sift-up! thread size)))

    (define (remove-timer! thread)
      (let* ((hole (thread-timer-index thread))
             (size (%- (heap-size timers) 1))
             (last (thread-at size)))
        (set-thread-timer-index! thread #f)
        (set-heap-size! timers size)
        (vector-set! (heap-slots timers) size #f)
        (cond ((eq? last thread))
              ((earlier? last thread) (sift-up! last hole))
              (else (sift-down! last hole)))))

    (define (sift-up! thread hole)
      (let ((parent (quotient (%- hole 1) 2)))
        (cond ((and (%> hole 0) (earlier? thread (thread-at parent)))
               (place! (thread-at parent) hole)
               (sift-up! thread parent))
              (else (place! thread hole)))))

    (define (sift-down! thread hole)
      (let ((child (earlier-child hole)))
        (cond ((and child (earlier? (thread-at child) thread))
               (place! (thread-at child) hole)
               (sift-down! thread child))
              (else (place! thread hole)))))

    (define (earlier-child index)
      (let* ((left (%+ (%* index 2) 1))
             (right (%+ left 1)))
        (cond ((%>= left (heap-size timers)) #f)
              ((and (%< right (heap-size timers)) (earlier? (thread-at right) (thread-at left)))
               right)
              (else left))))))
