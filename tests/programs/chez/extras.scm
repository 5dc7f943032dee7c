;;; Chez Scheme's reader syntax, its limits on printing, and its ways to run other code.

(import (scheme) (examples))

(show (let ((car cdr))
        (list (car '(1 2)) (#%car '(1 2)) (#3%car '(1 2)) (($primitive 2 car) '(1)))))

(define (make-type)
  (define-record-type point (nongenerative #{point a1b2-0}) (fields x))
  (record-type-descriptor point))
(show (eq? (make-type) (make-type)) (eq? '#{a b} '#{a b}) (eq? '#{a b} '#{a c}) (eq? '#{a b} 'a))

(module (one) (implicit-exports #t) (define one 1))
(show one (interpret '(+ 1 2)) (compile '(* 2 3)))

(define nested '(1 (2 (3 (4))) #(5 6 7 8) 9 . 10))
(for-each (lambda (levels width)
            (parameterize ((print-level levels) (print-length width))
              (printf "~s ~a~%" nested nested)
              (pretty-print nested)))
          '(#f 0 1 2 #f #f 2)
          '(#f #f #f #f 0 4 3))

(define ring (list 1 2))
(set-cdr! (cdr ring) ring)
(parameterize ((print-level 2) (print-length 5)) (printf "~s~%" ring))

(display "before ")
(flush-output-port)
(show (system "echo during; exit 3"))
(show (system "kill -9 $$"))

;; The text of a macro's operand, read back from this file. The λ counts as one character.
(define-syntax text-of
  (lambda (use)
    (syntax-case use ()
      ((_ form)
       (let* ((annotation (syntax->annotation #'form))
              (source (annotation-source annotation))
              (file (source-object-sfd source))
              (port (open-source-file file)))
         (get-string-n port (source-object-bfp source))
         #`'#,(datum->syntax
               #'here
               (list (get-string-n port (- (source-object-efp source) (source-object-bfp source)))
                     (annotation-stripped annotation)
                     (path-last (source-file-descriptor-path file))
                     (annotation? annotation) (source-object? source)
                     (source-file-descriptor? file) (syntax->annotation 'plain))))))))
(show (text-of [a   . (b)]))

(let ((one (gensym "same")) (other (gensym "same")))
  (show (string=? (gensym->unique-string one) (gensym->unique-string one))
        (string=? (gensym->unique-string one) (gensym->unique-string other)))
  (parameterize ((print-gensym #f)) (write one) (newline)))
(show (call-with-values scheme-version-number (lambda (major minor patch) (>= major 9))))

(guard (problem (#t (display-condition problem) (newline)))
  (errorf 'who "large: ~s" '(((((deep)))) 2 3 4 5 6 7)))

(show (symbol? (machine-type)) (and (assoc "." (library-directories)) #t))
(show (source-directories))

(let ((part (list 1 2 3)))
  (parameterize ((print-graph #t)) (write (list part part)) (newline))
  (parameterize ((print-length 2)) (write (list part part)) (newline)))
