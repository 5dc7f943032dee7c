;; Counts the odd numbers of eighteen digits that pass Fermat's test. Each product needs two words.
(import (scheme base) (scheme read) (scheme write))

(define (power-modulo base exponent modulus)
  (let next ((base base) (exponent exponent) (result 1))
    (if (zero? exponent)
        result
        (next (modulo (* base base) modulus)
              (quotient exponent 2)
              (if (odd? exponent) (modulo (* result base) modulus) result)))))

(let* ((start (read)) (count (read)))
  (do ((index 0 (+ index 1))
       (passed 0 (let ((candidate (+ start (* 2 index))))
                   (if (= (power-modulo 2 (- candidate 1) candidate) 1) (+ passed 1) passed))))
      ((= index count) (write passed) (newline))))
