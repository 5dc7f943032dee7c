;;; The name that R7RS-large gives to SRFI 1.

(define-library (scheme list)
  (import (srfi 1))
  (export cons list make-list list-copy pair? null? car cdr set-car! set-cdr! list-ref length
          append reverse map for-each member memq memv assoc assq assv
          caar cadr cdar cddr
          caaar caadr cadar caddr cdaar cdadr cddar cdddr
          caaaar caaadr caadar caaddr cadaar cadadr caddar cadddr
          cdaaar cdaadr cdadar cdaddr cddaar cddadr cdddar cddddr
          xcons cons* list-tabulate circular-list iota
          proper-list? circular-list? dotted-list? not-pair? null-list? list= length+
          first second third fourth fifth sixth seventh eighth ninth tenth car+cdr
          take take! drop take-right drop-right drop-right! split-at split-at! last last-pair
          append! concatenate concatenate! reverse! append-reverse append-reverse! zip unzip1
          unzip2 unzip3 unzip4 unzip5
          count fold fold-right pair-fold pair-fold-right reduce reduce-right unfold unfold-right
          append-map filter-map map! pair-for-each
          filter remove partition find find-tail any every list-index take-while drop-while span
          break delete delete-duplicates alist-cons alist-copy alist-delete
          lset<= lset= lset-adjoin lset-union lset-intersection lset-difference lset-xor
          lset-diff+intersection
          map-in-order append-map! filter! remove! partition! take-while! span! break! delete!
          delete-duplicates! alist-delete! lset-union! lset-intersection! lset-difference!
          lset-xor! lset-diff+intersection!))
