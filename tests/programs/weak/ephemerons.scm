;; SRFI 124. A collector that looked at every ephemeron again for each link of a chain would not
;; finish this. Stress interval: 20000
(import (scheme base) (srfi 124) (scheme ephemeron) (only (brolga weak) collect) (examples))

(define (describe label ephemeron)
  (report label
          'key (ephemeron-key ephemeron)
          'datum (ephemeron-datum ephemeron)
          'broken (ephemeron-broken? ephemeron)))

(define (ephemeron-whose-key-lived-for-a-while)
  (let* ((key (list 'key))
         (ephemeron (make-ephemeron key (vector key))))
    (collect)
    (describe "before the barrier" ephemeron)
    (reference-barrier key)
    ephemeron))

(define ephemeron (ephemeron-whose-key-lived-for-a-while))
(collect)
(describe "after it" ephemeron)
(report "a type of its own" ephemeron (ephemeron? ephemeron) (pair? ephemeron)
        (ephemeron? '(1 . 2)))
(describe "a false key is not a broken one" (make-ephemeron #f 'datum))
(report "a wrong argument"
        (guard (error (#t (error-object-message error))) (ephemeron-key '(1 . 2))))

(define chain-length 100000)
(define first-key #f)

;; Each datum is the next link's key. The links are made in the order that `position` gives.
(define (make-chain position)
  (let ((keys (vector-map list (make-vector (+ chain-length 1) 'key)))
        (links (make-vector chain-length #f)))
    (do ((i 0 (+ i 1)))
        ((= i chain-length))
      (let ((at (position i)))
        (vector-set! links i (make-ephemeron (vector-ref keys at) (vector-ref keys (+ at 1))))))
    (set! first-key (vector-ref keys 0))
    links))

(define (count-broken links)
  (do ((i 0 (+ i 1))
       (count 0 (if (ephemeron-broken? (vector-ref links i)) (+ count 1) count)))
      ((= i chain-length) count)))

(define (try-chain label position)
  (let ((links (make-chain position)))
    (collect)
    (let ((while-held (count-broken links)))
      (reference-barrier first-key)
      (set! first-key #f)
      (collect)
      (report label 'broken-while-held while-held 'and-afterwards (count-broken links)))))

(try-chain "forwards" (lambda (i) i))
(try-chain "backwards" (lambda (i) (- chain-length i 1)))
(try-chain "scattered" (lambda (i) (modulo (* i 7919) chain-length)))
