; String and bytevector ports, and the procedures that read and write characters and bytes.
(import (scheme base) (examples))

(define (written write-to)
  (let ((port (open-output-string))) (write-to port) (get-output-string port)))

(for-cases (x (open-input-string "") (open-output-string) (open-input-bytevector #u8())
              (open-output-bytevector) (current-input-port) (current-error-port) 'other)
  (show (port? x) (input-port? x) (output-port? x) (textual-port? x) (binary-port? x)))

(let ((in (open-input-string "aλ😀\nsecond line that is longer than one block\r\nrest€of it")))
  (show (char-ready? in) (peek-char in) (read-char in) (peek-char in) (read-char in))
  (show (read-line in) (read-line in) (read-string 0 in) (read-string 6 in) (read-string 99 in))
  (show (map eof-object? (list (peek-char in) (read-char in) (read-line in) (read-string 1 in)
                               (eof-object) '()))
        (char-ready? in) (read-string 0 in)))

(show (written (lambda (out)
                 (write-char #\a out) (write-char #\λ out) (newline out)
                 (write-string "bc" out) (write-string "xyd" out 2) (write-string "x€y" out 1 2)
                 (flush-output-port out))))

; Single characters mixed with bulk writes, across every growth of the buffer.
(let ((text (written (lambda (out)
                       (do ((i 0 (+ i 1))) ((= i 30000))
                         (write-char #\a out) (write-string "λ" out) (write-char #\b out))))))
  (show (string=? text
                  (apply string-append
                         (make-list 30 (apply string-append (make-list 1000 "aλb"))))))
  (let ((in (open-input-string text)))
    (do ((count 0 (+ count 1))) ((eof-object? (read-char in)) (show count)))))

(let ((out (open-output-bytevector)))
  (write-u8 255 out)
  (write-bytevector #u8(1 2) out)
  (write-bytevector #u8(0 3) out 1)
  (write-bytevector #u8(0 4 5 6 7 8 0) out 1 6)
  (let ((in (open-input-bytevector (get-output-bytevector out)))
        (target (make-bytevector 3 0)))
    (show (u8-ready? in) (peek-u8 in) (read-u8 in) (read-bytevector 0 in) (read-bytevector 2 in))
    (show (read-bytevector! target in) (bytevector-copy target)
          (read-bytevector! target in 1 2) (bytevector-copy target)
          (read-bytevector! target in 2) target (read-bytevector 9 in))
    (show (map eof-object? (list (peek-u8 in) (read-u8 in) (read-bytevector 1 in)
                                 (read-bytevector! target in))))))

(let ((in (open-input-string "a")) (out (open-output-string)))
  (show (input-port-open? in) (output-port-open? out) (output-port-open? in) (input-port-open? out))
  (write-char #\k out)
  (close-input-port in) (close-output-port out) (close-port in)
  (show (input-port-open? in) (output-port-open? out) (get-output-string out)))

(let ((in (open-input-string "ab")))
  (call-with-values (lambda () (call-with-port in (lambda (port) (values (read-char port) 2))))
                    (lambda results (show results)))
  (show (input-port-open? in)))

(show (written (lambda (out)
                 (parameterize ((current-output-port out)
                                (current-input-port (open-input-string "in")))
                   (write-char (read-char)) (write-string (read-line)) (newline)))))
