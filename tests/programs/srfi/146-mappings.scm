;; Every name of SRFI 146's mappings.
(import (scheme base) (scheme write) (scheme mapping) (srfi 128) (examples))

;; A mapping gives its entries in order already.
(define (in-order items) items)

(include "any-mapping.scm")

(define (doubled key value) (values (* 2 key) value))
(define tens (mapping/ordered by-default 10 'a 20 'b 30 'c))

(examples-with print
 (mapping-pop abc)
 (mapping-unfold/ordered (lambda (n) (= n 2)) (lambda (n) (values n n)) next 0 by-default)
 (alist->mapping/ordered! (alist->mapping/ordered by-default '((1 . a))) '((2 . b)))
 (list (mapping-min-key abc) (mapping-min-value abc) (mapping-max-key abc) (mapping-max-value abc))
 (mapping-min-entry abc)
 (mapping-max-entry abc)
 (map (lambda (key) (mapping-key-predecessor tens key missing)) '(10 15 20 99))
 (map (lambda (key) (mapping-key-successor tens key missing)) '(0 15 20 30))
 (mapping-split tens 20)
 (mapping-split! (of 1 'a 3 'b) 2)
 (map (lambda (range) (mapping-keys (range tens 20)))
      (list mapping-range< mapping-range<= mapping-range= mapping-range>= mapping-range>))
 (map (lambda (range) (mapping-keys (range (mapping-copy tens) 25)))
      (list mapping-range<! mapping-range<=! mapping-range=! mapping-range>=! mapping-range>!))
 (mapping-catenate by-default (of 1 'x) 5 'y tens)
 (mapping-catenate! by-default (of) 5 'y (of))
 (mapping-map/monotone! doubled by-default (mapping-map/monotone doubled by-default tens))
 (mapping-fold/reverse (lambda (key value keys) (cons key keys)) '() tens)
 (<? mapping-comparator (of) (of 'a 1) (of 'a 1 'b 0) (of 'a 2) (of 'b 0))
 (mapping-min-key (of))
 (mapping-catenate by-default tens 25 'y (of))
 (mapping-map/monotone (lambda (key value) (values (- key) value)) by-default tens))
