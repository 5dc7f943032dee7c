
;;; The few SRFI names that the benchmarks use, as Chez's own procedures.

(define (make-hash-table same?)
  (cond ((eq? same? eq?) (make-eq-hashtable))
        ((eq? same? eqv?) (make-eqv-hashtable))
        ((eq? same? string=?) (make-hashtable chez:string-hash string=?))
        (else (make-hashtable equal-hash same?))))
(define hash-table-set! hashtable-set!)
(define hash-table-ref/default hashtable-ref)
(define hash-table-update!/default hashtable-update!)
(define hash-table-delete! hashtable-delete!)
(define hash-table-size hashtable-size)
(define list-sort chez:list-sort)
(define vector-sort chez:vector-sort)
(define bitwise-and chez:bitwise-and)
(define arithmetic-shift chez:ash)
(define bit-count chez:bitwise-bit-count)
