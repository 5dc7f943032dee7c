;;; The offsets in a frame. They repeat `Registers` and `FRAME_HEAD_BYTES`, in the runtime's
;;; `foreign.rs`.

(define-library (brolga internal ffi frames)
  (import (brolga internal primitives))
  (export frame-words frame-floats frame-result-address frame-callback frame-stack-arguments
          frame-turn frame-head-size)
  (begin
    (define frame-words 0)
    (define frame-floats 64)
    (define frame-result-address 128)
    (define frame-callback 136)
    (define frame-stack-arguments 144)
    ;; The library's own word, which counts the callbacks that have returned to a call.
    (define frame-turn 152)
    (define frame-head-size 160)))
