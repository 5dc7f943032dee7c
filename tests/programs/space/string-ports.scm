; The buffers of string ports that are never closed are freed by the collector.
; Peak memory: 64 MB
; Stress interval: 10000
(import (scheme base) (scheme write))

(define text (make-string 10000 #\x))

(do ((i 0 (+ i 1))
     (total 0 (let ((out (open-output-string)))
                (write-string text out)
                (+ total (char->integer (read-char (open-input-string text)))))))
    ((= i 20000) (display total) (newline)))
