;;; Callbacks as they are when the program runs: their table, their locks, and the loop that makes
;;; them for C. No thread is pre-empted in this folder's code, so the tables need no mutex.

(define-library (brolga internal ffi callables)
  (import (brolga internal primitives)
          (brolga internal arguments)
          (only (brolga internal control exceptions) error)
          (only (brolga internal numeric-vectors elements) u32)
          (only (rnrs hashtables)
                make-eqv-hashtable make-eq-hashtable hashtable-ref hashtable-set! hashtable-delete!)
          (only (brolga internal ffi frames) frame-callback frame-turn))
  (export foreign-callable-entry-point foreign-callable-code-object
          lock-object unlock-object locked-object?
          make-callable locked-entry-point serve-callbacks current-turn check-turn)
  (begin
    (define-record-type code
      (new-callable handler number)
      callable?
      (handler callable-handler)                        ; takes a frame
      (number callable-number set-callable-number!))    ; #f until its entry point is asked for

    (define (make-callable handler) (new-callable handler #f))

    ;; By number: a callable, a weak pair of one that has been unlocked, or #f. One that was never
    ;; locked stays for ever, which is safer than to leave C with a dead entry point.
    (define table (%vector))
    (define free-numbers '())

    (define (callable-numbered number)
      (let ((entry (vector-ref table number)))
        (cond ((callable? entry) entry)
              ((and (pair? entry) (callable? (car entry))) (car entry))
              (else #f))))

    ;; Frees the numbers of the callables that have died, and grows the table if those are few.
    (define (make-room!)
      (let* ((size (vector-length table)) (dead (unused-numbers 0 size '())))
        (if (%> (%* 2 (length dead)) size)
            (set! free-numbers dead)
            (let ((more (%+ size 16)))
              (set! table (%vector-append table (%make-vector more #f)))
              (set! free-numbers (unused-numbers size (%+ size more) dead))))))

    (define (unused-numbers start end others)
      (cond ((%= start end) others)
            ((callable-numbered (%- end 1)) (unused-numbers start (%- end 1) others))
            (else (unused-numbers start (%- end 1) (cons (%- end 1) others)))))

    ;; The number of each entry point that has been handed out, by address.
    (define numbers (make-eqv-hashtable))

    ;; The address at which C can call the procedure of a code object from `foreign-callable`.
    (define (foreign-callable-entry-point code)
      (check 'foreign-callable-entry-point callable? "a code object from foreign-callable" code)
      (unless (callable-number code)
        (when (null? free-numbers) (make-room!))
        (let ((number (car free-numbers)))
          (set! free-numbers (cdr free-numbers))
          (set-callable-number! code number)
          (vector-set! table number code)
          (hashtable-set! numbers (%callback-entry number) number)))
      (%callback-entry (callable-number code)))

    ;; The code object that has this entry point.
    (define (foreign-callable-code-object address)
      (let ((number (hashtable-ref numbers address #f)))
        (or (and number (callable-numbered number))
            (%wrong-type 'foreign-callable-code-object "the entry point of a callback" address))))

    (define (locked-entry-point code)
      (lock-object code)
      (foreign-callable-entry-point code))

    ;; How many times each object is locked.
    (define locks (make-eq-hashtable))

    (define (immediate? object)
      (or (%fixnum? object) (char? object) (boolean? object) (null? object)))

    ;; Keeps an object alive until it has been unlocked as many times. Objects never move, so that
    ;; is all that C needs in order to hold on to one.
    (define (lock-object object)
      (unless (immediate? object)
        (hashtable-set! locks object (%+ (hashtable-ref locks object 0) 1))))

    ;; Undoes one `lock-object`. A code object that has no lock left lasts only while Scheme refers
    ;; to it, and C must not call it after that.
    (define (unlock-object object)
      (let ((count (hashtable-ref locks object 0)))
        (cond ((%> count 1) (hashtable-set! locks object (%- count 1)))
              (else
               (hashtable-delete! locks object)
               (when (and (callable? object) (callable-number object))
                 (vector-set! table (callable-number object) (%weak-cons object #f)))))))

    ;; Tells whether an object is locked, or is one such as a small integer that needs no lock.
    (define (locked-object? object)
      (or (immediate? object) (%> (hashtable-ref locks object 0) 0)))

    ;; Makes the callbacks of an unfinished call, and gives the frame with its results.
    (define (serve-callbacks who frame)
      (check who bytevector? "a frame" frame)
      (let loop ()
        (let ((code (callable-numbered (%foreign-ref frame frame-callback u32))))
          (unless code
            (error (%string-append (symbol->string who)
                                   ": C called a callback that has been unlocked and collected")))
          ((callable-handler code) frame)
          (if (%resume-foreign-call who frame) (loop) frame))))

    ;; A continuation could have a callback return again, when C has gone on. So each callback notes
    ;; the frame's turn, and may return only in that turn.
    (define-syntax current-turn
      (syntax-rules ()
        ((_ frame)
         (begin (check 'foreign-callable bytevector? "a frame" frame)
                (%foreign-ref frame frame-turn u32)))))

    (define-syntax check-turn
      (syntax-rules ()
        ((_ frame turn)
         (if (eq? (%foreign-ref frame frame-turn u32) turn)
             (%foreign-set! frame frame-turn (%+ turn 1) u32)
             (rarely (refuse-second-return))))))

    (define (refuse-second-return)
      (error "foreign-callable: a callback cannot return to C twice"))))
