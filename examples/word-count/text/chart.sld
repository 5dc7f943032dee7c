;;; Draws a bar chart in text.

(define-library (text chart)
  (import (scheme base))
  (export write-chart)
  (begin
    (define longest-bar 40)

    (define (largest measure rows)
      (apply max 1 (map measure rows)))

    (define (padding text width)
      (make-string (- width (string-length text)) #\space))

    ;; Each row is a label paired with a positive count.
    (define (write-chart rows)
      (let* ((label-width (largest (lambda (row) (string-length (car row))) rows))
             (top (largest cdr rows))
             (count-width (string-length (number->string top))))
        (for-each (lambda (row)
                    (let ((label (car row))
                          (count (number->string (cdr row)))
                          (bar (make-string (ceiling (/ (* (cdr row) longest-bar) top)) #\#)))
                      (for-each write-string
                                (list label (padding label label-width) " "
                                      (padding count count-width) count " " bar "\n"))))
                  rows)))))
