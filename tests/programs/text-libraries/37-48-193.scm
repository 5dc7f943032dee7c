;;; Options, format strings and the command line.
(import (scheme base) (srfi 37) (srfi 48) (srfi 193) (examples))

(define (note option name argument seen count) (values (cons (list name argument) seen) count))
(define verbose (option '(#\v "verbose") #f #f note))
(define options
  (list verbose (option '(#\o "output") #t #f note) (option '(#\O "optimise") #f #t note)))

(define (parse . words)
  (let-values (((seen count)
                (args-fold words options
                           (lambda (option name argument seen count)
                             (values (cons (list 'unknown name argument) seen) count))
                           (lambda (operand seen count) (values (cons operand seen) (+ count 1)))
                           '() 0)))
    (values (reverse seen) count)))

(examples
 (list (option? verbose) (option-names verbose) (option-required-arg? verbose)
       (option-optional-arg? verbose) (eq? (option-processor verbose) note))
 (parse "-vofile" "a" "-o" "-v" "-vO2" "-O" "3" "-")
 (parse "--verbose" "--output=a=b" "--output" "c" "--optimise" "--optimise=" "--output")
 (parse "-xv" "--what=1" "--" "-v" "--")
 (parse 'a) (option "v" #f #f note))

(examples
 (format "~a ~S ~c~_~~~t~%" "a" "b" #\c)
 (format #f "~d ~x ~o ~b" 32 255 32 5)
 (let ((shared (list 1))) (format "~w ~y" (list shared shared) '(a 'b)))
 (format "~a ~? ~k" 1 "~a~a" '(2 3) "~s" '("4"))
 (format "~&a~&~&b~%~&")
 (format "~6F|~8,2F|~1,2F|~1,0F|~5F|~5,1F" 32 1/3 4321 2.5 "ab" +inf.0)
 (format "~1,2F ~1,2F ~1,2F ~1,1F ~F" 5.015 -999.995 1-2i 9.99e20 3.2e46)
 (string-ref (format "~h") 0)
 (let ((port (open-output-string))) (format port "a") (format port "~&b") (get-output-string port))
 (format "~a") (format "" 1) (format "~q") (format "~2a" 1) (format "~d" 'a))

;; Whether there is a script depends on how this is run.
(examples
 (list (length (command-line)) (command-args) (string? (command-name)))
 (or (not (or (script-file) (script-directory)))
     (string=? (script-file) (string-append (script-directory) (command-name) ".scm"))))
