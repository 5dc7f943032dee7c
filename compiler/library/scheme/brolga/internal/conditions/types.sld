;;; The types of R6RS's simple conditions. They stand apart from their procedures because error
;;; objects must recognise them in every program.

(define-library (brolga internal conditions types)
  (import (brolga internal primitives))
  (export &condition &message &irritants &who &warning &serious &error &violation &assertion
          &non-continuable &implementation-restriction &lexical &syntax &undefined &i/o &i/o-read
          &i/o-write &i/o-invalid-position &i/o-filename &i/o-file-protection
          &i/o-file-is-read-only &i/o-file-already-exists &i/o-file-does-not-exist &i/o-port
          &i/o-decoding &i/o-encoding &format)
  (begin
    (define-syntax define-type
      (syntax-rules ()
        ((_ name parent field ...)
         ;; A type of condition.
         (define name
           (%make-record-type-descriptor 'name parent 'name #f #f '#((immutable field) ...))))))

    ;; Every simple condition belongs to it.
    (define-type &condition #f)
    ;; Carries a text for people to read.
    (define-type &message &condition message)
    ;; Carries a list of the objects at fault.
    (define-type &irritants &condition irritants)
    ;; Names the procedure or form that reports the trouble.
    (define-type &who &condition who)
    ;; Something that need not stop the program.
    (define-type &warning &condition)
    ;; Something that must not be ignored.
    (define-type &serious &condition)
    ;; Trouble with the outside world, or with what the user gave.
    (define-type &error &serious)
    ;; A fault in the program itself.
    (define-type &violation &serious)
    ;; A call with the wrong arguments, or a failed assertion.
    (define-type &assertion &violation)
    ;; A handler returned from `raise`.
    (define-type &non-continuable &violation)
    ;; A limit was passed, as when a fixnum operation overflows.
    (define-type &implementation-restriction &violation)
    ;; Text that is not a datum.
    (define-type &lexical &violation)
    ;; A malformed form, with the part at fault or #f.
    (define-type &syntax &violation form subform)
    ;; A variable that nothing defines.
    (define-type &undefined &violation)
    ;; Any failure of input or output.
    (define-type &i/o &error)
    ;; A failure to read.
    (define-type &i/o-read &i/o)
    ;; A failure to write.
    (define-type &i/o-write &i/o)
    ;; A position that a port cannot move to.
    (define-type &i/o-invalid-position &i/o position)
    ;; A failure that concerns a named file.
    (define-type &i/o-filename &i/o filename)
    ;; The program has no permission to use the file.
    (define-type &i/o-file-protection &i/o-filename)
    ;; The file cannot be written.
    (define-type &i/o-file-is-read-only &i/o-file-protection)
    ;; The file was to be made, but exists.
    (define-type &i/o-file-already-exists &i/o-filename)
    ;; There is no such file.
    (define-type &i/o-file-does-not-exist &i/o-filename)
    ;; A failure that concerns a port.
    (define-type &i/o-port &i/o port)
    ;; Bytes that stand for no character in the port's codec.
    (define-type &i/o-decoding &i/o-port)
    ;; A character that the port's codec lacks.
    (define-type &i/o-encoding &i/o-port char)
    ;; Says that the message is a control string for `format`, and the irritants its arguments. The
    ;; field holds the procedure that puts them together, so that other programs need not carry it.
    (define-type &format &condition fill-in)))
