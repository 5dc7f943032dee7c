;;; The procedures on ports and files that are not primitives. Most only supply defaults.

(define-library (brolga internal ports standard)
  (import (brolga internal primitives)
          (brolga internal arguments)
          (brolga internal control parameters)
          (only (brolga internal text standard) string-end))
  (export current-input-port current-output-port current-error-port
          open-input-file open-binary-input-file open-output-file open-binary-output-file
          call-with-port call-with-input-file call-with-output-file
          with-input-from-file with-output-to-file
          read read-char peek-char char-ready? read-line read-string
          read-u8 peek-u8 u8-ready? read-bytevector read-bytevector!
          display write write-shared write-simple newline write-char write-string
          write-u8 write-bytevector flush-output-port)
  (begin
    (define (port-key who port fits? expected)
      (make-key port (lambda (x) (if (fits? x) x (%wrong-type who expected x)))))

    (define input-key
      (port-key 'current-input-port (%standard-input) input-port? "an input port"))
    (define output-key
      (port-key 'current-output-port (%standard-output) output-port? "an output port"))
    (define error-key
      (port-key 'current-error-port (%standard-error) output-port? "an output port"))

    ;; (current-input-port [port]): The parameter that holds the port to read from when none is
    ;; named. It starts as standard input.
    (define current-input-port (key->parameter input-key))

    ;; (current-output-port [port]): The parameter that holds the port to write to when none is
    ;; named. It starts as standard output.
    (define current-output-port (key->parameter output-key))

    ;; (current-error-port [port]): The parameter that holds the port for messages about trouble. It
    ;; starts as standard error.
    (define current-error-port (key->parameter error-key))

    ;; When descriptors have run out, a collection closes the ports that nothing can reach.
    (define (open-file who path output? binary?)
      (or (%open-file who path output? binary? #t)
          (begin (%collect)
                 (%open-file who path output? binary? #f))))

    ;; A textual port that reads the file as UTF-8, or as UTF-16 if it starts with that byte-order
    ;; mark.
    (define (open-input-file path) (open-file 'open-input-file path #f #f))

    ;; A textual port that writes the file in UTF-8, in place of anything that it held.
    (define (open-output-file path) (open-file 'open-output-file path #t #f))

    ;; A binary port that reads the file.
    (define (open-binary-input-file path) (open-file 'open-binary-input-file path #f #t))

    ;; A binary port that writes the file, in place of anything that it held.
    (define (open-binary-output-file path) (open-file 'open-binary-output-file path #t #t))

    ;; Calls `receiver` on the port, closes the port if that returns, and gives its results.
    (define (call-with-port port receiver)
      (check 'call-with-port port? "a port" port)
      (check-procedure 'call-with-port receiver)
      ;; Several results are one object, so a variable can hold them.
      (let ((results (receiver port)))
        (close-port port)
        results))

    ;; The procedure is checked first, so that a faulty call does not empty the file.
    (define (open-file-for who path output? procedure)
      (check-procedure who procedure)
      (open-file who path output? #f))

    ;; Opens a text file to read, calls `receiver` on the port, and closes it.
    (define (call-with-input-file path receiver)
      (call-with-port (open-file-for 'call-with-input-file path #f receiver) receiver))

    ;; Opens a text file to write, in place of anything that it held, calls `receiver` on the port,
    ;; and closes it.
    (define (call-with-output-file path receiver)
      (call-with-port (open-file-for 'call-with-output-file path #t receiver) receiver))

    ;; Like `call-with-input-file`, but the port is the current input port while `thunk` runs.
    (define (with-input-from-file path thunk)
      (call-with-port (open-file-for 'with-input-from-file path #f thunk)
        (lambda (port) (parameterize ((current-input-port port)) (thunk)))))

    ;; Like `call-with-output-file`, but the port is the current output port while `thunk` runs.
    (define (with-output-to-file path thunk)
      (call-with-port (open-file-for 'with-output-to-file path #t thunk)
        (lambda (port) (parameterize ((current-output-port port)) (thunk)))))

    ;; Defines a procedure that passes its arguments, then a port, to a primitive.
    (define-syntax define-with-port
      (syntax-rules ()
        ((_ (name argument ...) primitive key)
         (define-integrated name primitive
           (case-lambda
             ((argument ...) (primitive argument ... (key-value key)))
             ((argument ... port) (primitive argument ... port)))))))

    ;; Reads one datum in Scheme's syntax, or gives the end-of-file object. Malformed text raises an
    ;; error that satisfies `read-error?`.
    (define-with-port (read) %read input-key)

    ;; Reads one character, or gives the end-of-file object.
    (define-with-port (read-char) %read-char input-key)

    ;; The next character or the end-of-file object, which is left to be read.
    (define-with-port (peek-char) %peek-char input-key)

    ;; Whether `read-char` would return without waiting.
    (define-with-port (char-ready?) %char-ready? input-key)

    ;; Reads up to the next LF, CR LF or CR, and gives the text without it, or the end-of-file
    ;; object.
    (define-with-port (read-line) %read-line input-key)

    ;; Reads `count` characters into a new string, or fewer if the input ends. With none left, it
    ;; gives the end-of-file object.
    (define-with-port (read-string count) %read-string input-key)

    ;; Reads one byte, or gives the end-of-file object.
    (define-with-port (read-u8) %read-u8 input-key)

    ;; The next byte or the end-of-file object, which is left to be read.
    (define-with-port (peek-u8) %peek-u8 input-key)

    ;; Whether `read-u8` would return without waiting.
    (define-with-port (u8-ready?) %u8-ready? input-key)

    ;; Reads `count` bytes into a new bytevector, or fewer if the input ends. With none left, it
    ;; gives the end-of-file object.
    (define-with-port (read-bytevector count) %read-bytevector input-key)

    ;; (display object [port]): Prints the object for people: strings and characters appear as their
    ;; plain text.
    (define-with-port (display x) %display output-key)

    ;; (write object [port]): Prints the object so that `read` could take it back, with quotes and
    ;; escapes, and with labels for cycles.
    (define-with-port (write x) %write output-key)

    ;; (write-shared object [port]): Like `write`, but labels every pair, vector and record that
    ;; appears more than once.
    (define-with-port (write-shared x) %write-shared output-key)

    ;; (write-simple object [port]): Like `write`, but never uses labels. A cycle is an error.
    (define-with-port (write-simple x) %write-simple output-key)

    ;; Ends the line, with a linefeed.
    (define-with-port (newline) %newline output-key)

    ;; Writes the character itself.
    (define-with-port (write-char char) %write-char output-key)

    ;; Writes one byte.
    (define-with-port (write-u8 byte) %write-u8 output-key)

    ;; Passes on whatever output the port is holding back.
    (define-with-port (flush-output-port) %flush-output-port output-key)

    ;; Likewise for a sequence, a port, a start and an end.
    (define-syntax define-with-port-and-range
      (syntax-rules ()
        ((_ name primitive key default-end)
         (define name
           (case-lambda
             ((items) (primitive items (key-value key) 0 (default-end items)))
             ((items port) (primitive items port 0 (default-end items)))
             ((items port start) (primitive items port start (default-end items)))
             ((items port start end) (primitive items port start end)))))))

    ;; (read-bytevector! bytevector [port] [start] [end]): Reads bytes into the bytevector, or a
    ;; part of it. It gives their number, or the end-of-file object.
    (define-with-port-and-range read-bytevector! %read-bytevector!
      input-key bytevector-end)

    ;; (write-bytevector bytevector [port] [start] [end]): Writes the bytes of the bytevector, or of
    ;; a part of it.
    (define-with-port-and-range write-bytevector %write-bytevector
      output-key bytevector-end)

    ;; (write-string string [port] [start] [end]): Writes the characters of the string, or of a part
    ;; of it.
    (define-with-port-and-range write-string %write-string
      output-key string-end)))
