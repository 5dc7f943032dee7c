;;; Chez Scheme's ways to ask where a piece of syntax was written, and where sources are kept.

(define-library (brolga internal chez sources)
  (import (brolga internal primitives)
          (brolga internal arguments)
          (only (scheme base) guard file-error? map)
          (only (scheme file) open-input-file))
  (export syntax->annotation annotation? annotation-source annotation-stripped
          source-object? source-object-sfd source-object-bfp source-object-efp
          source-file-descriptor? source-file-descriptor-path open-source-file
          library-directories source-directories)
  (begin
    (define-record-type annotation
      (make-annotation source stripped)
      ;; Whether the object is an annotation, such as `syntax->annotation` gives.
      annotation?
      ;; The source object that says where the annotated form was read.
      (source annotation-source)
      ;; The annotated form as a plain datum.
      (stripped annotation-stripped))   ; the syntax as a datum

    ;; The positions count characters from the start of the file.
    (define-record-type source-object
      (make-source-object file start end)
      ;; Whether the object stands for a stretch of a source file.
      source-object?
      ;; The descriptor of the file that the stretch is in.
      (file source-object-sfd)
      ;; How many characters of the file come before the stretch.
      (start source-object-bfp)
      ;; How many characters of the file come before the stretch's end.
      (end source-object-efp))

    (define-record-type source-file-descriptor
      (make-source-file-descriptor path)
      ;; Whether the object stands for a source file.
      source-file-descriptor?
      ;; The path of the source file.
      (path source-file-descriptor-path))

    ;; Gives the annotation of a syntax object that was read from a file, and otherwise #f.
    (define (syntax->annotation form)
      (let ((place (%syntax-source form)))
        (and place
             (let ((file (make-source-file-descriptor (car place))))
               (make-annotation (%apply make-source-object (cons file (cdr place)))
                                (syntax->datum form))))))

    ;; Gives the search path for libraries. Each pair has a folder for sources and one for compiled
    ;; files, which here are the same.
    (define (library-directories)
      (map (lambda (folder) (cons folder folder)) (%library-folders)))

    ;; Gives the folders that `load` tries first.
    (define (source-directories) (%list "."))

    ;; Gives a textual port on a source file, or #f if the file is no longer there.
    (define (open-source-file file)
      (check 'open-source-file source-file-descriptor? "a source file descriptor" file)
      (guard (problem ((file-error? problem) #f))
        (open-input-file (source-file-descriptor-path file))))))
