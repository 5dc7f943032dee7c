;;; Prints a digest of the bits that each inexact operation gives, on awkward and on ordinary
;;; numbers, so that two targets can be compared.

(import (scheme base) (scheme write) (scheme inexact) (scheme complex) (srfi 144)
        (only (rnrs bytevectors) bytevector-ieee-double-native-set! bytevector-u32-native-ref
              bytevector-ieee-single-native-set! bytevector-ieee-single-native-ref))

;; The processor makes this NaN, since the compiler cannot know the zero.
(define zero (inexact (string->number "0")))
(define made-nan (/ zero zero))

(define awkward
  (list 0.0 -0.0 1.0 -1.0 0.5 -2.5 5e-324 -1e-310 1e-200 1e200 1.7976931348623157e308
        9223372036854775808.0 -1152921504606846976.0 1152921504606846976.0 4503599627370497.0
        +inf.0 -inf.0 +nan.0 made-nan (- made-nan)))

(define (ordinary count)
  (do ((n 0 (+ n 1))
       (state 1 (modulo (* state 48271) 2147483647))
       (all '() (cons (/ (- state 1073741823.5) (expt 7.1 (+ 8 (modulo state 4)))) all)))
      ((= n count) all)))

(define (all-pairs combine items)
  (apply append (map (lambda (a) (map (lambda (b) (combine a b)) items)) items)))

(define reals (map list (append awkward (ordinary 2000))))
(define real-pairs (append (all-pairs list awkward) (all-pairs list (ordinary 40))))
(define complexes (map (lambda (parts) (list (apply make-rectangular parts))) real-pairs))
(define complex-pairs
  (all-pairs list (append (all-pairs make-rectangular (list 0.0 -1.5 1e308 +inf.0 made-nan))
                          (all-pairs make-rectangular (ordinary 4)))))

(define bytes (make-bytevector 8))

(define (mix digest value)
  (cond ((pair? value) (mix (mix digest (car value)) (cdr value)))
        ((not (number? value)) (mix digest (if value 1 0)))
        ((not (real? value)) (mix (mix digest (real-part value)) (imag-part value)))
        ((exact? value) (modulo (+ (* digest 31) (numerator value)) 1000000007))
        (else (bytevector-ieee-double-native-set! bytes 0 value)
              (mix (mix digest (bytevector-u32-native-ref bytes 0))
                   (bytevector-u32-native-ref bytes 4)))))

(define (report name procedure cases)
  (do ((cases cases (cdr cases))
       (digest 0 (mix digest (guard (failure ((error-object? failure) #f))
                               (call-with-values (lambda () (apply procedure (car cases))) list)))))
      ((null? cases) (write (list name digest)) (newline))))

;; Each call is spelt out, so that the compiler can use inline code for it.
(define-syntax report-each
  (syntax-rules ()
    ((_ cases parameters procedure ...)
     (begin (report 'procedure (lambda parameters (procedure . parameters)) cases) ...))))

(define (single x)
  (bytevector-ieee-single-native-set! bytes 0 x)
  (list (bytevector-u32-native-ref bytes 0) (bytevector-ieee-single-native-ref bytes 0)))
(define (inexact-cube x) (inexact (expt (exact x) 3)))
(define (reread x) (string->number (number->string x)))
(define (multiply-add x y) (fl+ (fl* x y) x))
(define (fused-multiply-add x y) (fl+* x y x))
(define (bessels x) (map (lambda (n) (list (flfirst-bessel n x) (flsecond-bessel n x))) '(0 1 5)))
(define (integer-powers x) (list (expt x 7) (expt x -3)))

(report-each reals (x)
             - abs floor ceiling round truncate exact sqrt exp log sin cos tan asin acos atan angle
             single inexact-cube reread integer-powers flsqrt flcbrt flexp2 flexp-1 fllog fllog1+
             fllog2 fllog10 flasin flacos flsinh flcosh fltanh flasinh flacosh flatanh flerf flerfc
             flgamma flloggamma bessels flsign-bit flsgn flexponent flinteger-exponent
             flinteger-fraction flnormalized-fraction-exponent)
(report-each real-pairs (x y)
             + - * / = < >= eqv? equal? min max expt atan log make-polar multiply-add
             fused-multiply-add flmin flmax flcopysign flhypot flexpt fladjacent flquotient
             flremainder flremquo flposdiff)
(report-each complexes (z) magnitude angle sqrt exp log sin cos tan asin acos atan integer-powers)
(report-each complex-pairs (z w) + * / expt eqv?)
(display "done\n")
