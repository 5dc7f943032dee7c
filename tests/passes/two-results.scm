;; Two values come back in registers.
;; needs: values
;; lacks: values(
(define (split items)
  (if (pair? items)
      (let-values (((odds evens) (split (cdr items))))
        (values (cons (car items) evens) odds))
      (values '() '())))
(let-values (((odds evens) (split (read))))
  (write odds)
  (write evens))
