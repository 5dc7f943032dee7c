;;; Decides where each argument and the result of a C function go, on the target.
;;;
;;; Calls and callbacks both see the registers as a frame: a bytevector laid out as `Registers` is
;;; in the runtime's `foreign.rs`.

(define-library (brolga internal ffi placement)
  (import (scheme base)
          (only (srfi 1) count)
          (only (brolga internal ffi layouts) ftype-size round-up)
          (brolga internal ffi signatures)
          (brolga internal ffi parts)
          (brolga internal ffi frames)
          (brolga internal ffi x86-64)
          (brolga internal ffi aarch64))
  (export place-signature plan-arguments plan-result plan-stack-size returns-result-address?
          location-pieces location-by-reference? piece-on-stack? piece-position piece-offset
          piece-size)
  (begin
    (define (target-convention) (cond-expand (aarch64 (aapcs64)) (else (system-v))))

    ;; Whether a function hands back the address at which it was told to put its result.
    (define (returns-result-address?) (not (result-address-register? (target-convention))))

    (define-record-type plan
      (make-plan arguments result stack-size)
      plan?
      (arguments plan-arguments)        ; a location for each
      (result plan-result)
      (stack-size plan-stack-size))

    ;; If a value is passed by reference, its one piece is its address.
    (define-record-type location
      (make-location pieces by-reference?)
      location?
      (pieces location-pieces)
      (by-reference? location-by-reference?))

    ;; The `size` bytes at `offset` in a value, which lie at `position` in the frame or on the
    ;; stack.
    (define-record-type piece
      (make-piece on-stack? position offset size)
      piece?
      (on-stack? piece-on-stack?)
      (position piece-position)
      (offset piece-offset)
      (size piece-size))

    (define float-register-count 8)

    (define (parts-of passed)
      (if (by-value? passed)
          ((classifier (target-convention)) (passed-ftype passed))
          (list (make-part (passed-float? passed) 0 8))))

    (define (size-of passed) (if (by-value? passed) (ftype-size (passed-ftype passed)) 8))

    ;; What has been handed out so far.
    (define-record-type allocation
      (make-allocation words floats stack)
      allocation?
      (words words-used set-words-used!)
      (floats floats-used set-floats-used!)
      (stack stack-used set-stack-used!))

    (define (take-register! used part)
      (let ((float? (part-float? part)))
        (let ((position (if float?
                            (+ frame-floats (* 8 (floats-used used)))
                            (+ frame-words (* 8 (words-used used))))))
          (if float?
              (set-floats-used! used (+ (floats-used used) 1))
              (set-words-used! used (+ (words-used used) 1)))
          (make-piece #f position (part-offset part) (part-size part)))))

    (define (take-registers! used parts)
      (if (null? parts)
          '()
          (let ((first (take-register! used (car parts))))
            (cons first (take-registers! used (cdr parts))))))

    (define (take-stack! used size)
      (let ((position (stack-used used)))
        (set-stack-used! used (+ position (round-up size 8)))
        (list (make-piece #t position 0 size))))

    ;; A value goes wholly in registers, or wholly on the stack.
    (define (take-pieces! used parts size)
      (let* ((convention (target-convention))
             (floats (count part-float? parts))
             (floats-fit? (<= (+ (floats-used used) floats) float-register-count))
             (words-fit? (<= (+ (words-used used) (- (length parts) floats))
                             (word-register-count convention))))
        (cond ((and floats-fit? words-fit?) (take-registers! used parts))
              (else
               (when (uses-up-registers? convention)
                 (unless floats-fit? (set-floats-used! used float-register-count))
                 (unless words-fit? (set-words-used! used (word-register-count convention))))
               (take-stack! used size)))))

    (define (take-address! used) (make-location (take-pieces! used (list (make-part #f 0 8)) 8) #t))

    (define (place-argument! used passed)
      (let ((parts (parts-of passed)))
        (case parts
          ((stack) (make-location (take-stack! used (size-of passed)) #f))
          ((reference) (take-address! used))
          (else (make-location (take-pieces! used parts (size-of passed)) #f)))))

    (define (place-result! used passed)
      (let ((parts (parts-of passed)))
        (cond ((list? parts) (make-location (take-registers! (make-allocation 0 0 0) parts) #f))
              ((returns-result-address?) (take-address! used))
              (else (make-location (list (make-piece #f frame-result-address 0 8)) #t)))))

    (define (place-signature signature)
      (let* ((used (make-allocation 0 0 0))
             (result (place-result! used (signature-result signature))))
        (let loop ((parameters (signature-parameters signature)) (locations '()))
          (if (null? parameters)
              (make-plan (reverse locations) result (stack-used used))
              (loop (cdr parameters) (cons (place-argument! used (car parameters)) locations))))))))
