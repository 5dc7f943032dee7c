;;; The procedures of SRFI 13 that pick out characters by a criterion: a character, a character
;;; set or a predicate.

(define-library (brolga internal text search)
  (import (scheme base)
          (scheme case-lambda)
          (only (scheme char) char-whitespace?)
          (only (srfi 14) char-set? char-set-contains? char-set:graphic)
          (only (brolga internal primitives) %wrong-type %check-part %reversed-chars->string)
          (only (brolga internal text standard) string-end)
          (brolga internal text parts))
  (export string-every string-any string-index string-index-right string-skip string-skip-right
          string-count string-filter string-delete
          string-trim string-trim-right string-trim-both string-tokenize)
  (begin
    (define (predicate who criterion)
      (cond ((procedure? criterion) criterion)
            ((char? criterion) (lambda (char) (char=? char criterion)))
            ((char-set? criterion) (lambda (char) (char-set-contains? criterion char)))
            (else (%wrong-type who "a character, character set or predicate" criterion))))

    (define (negation who criterion)
      (let ((matches? (predicate who criterion)))
        (lambda (char) (not (matches? char)))))

    (define (find-first matches? s start end)
      (let loop ((i start))
        (and (< i end)
             (if (matches? (string-ref s i)) i (loop (+ i 1))))))

    (define (find-last matches? s start end)
      (let loop ((i (- end 1)))
        (and (>= i start)
             (if (matches? (string-ref s i)) i (loop (- i 1))))))

    ;; (string-index string criterion [start] [end]): The index of the first character that meets
    ;; the criterion, or #f. A criterion is a character, a character set or a predicate.
    (define-on-part (string-index s criterion) (s start end)
      (find-first (predicate 'string-index criterion) s start end))

    ;; (string-index-right string criterion [start] [end]): The index of the last character that
    ;; meets the criterion, or #f.
    (define-on-part (string-index-right s criterion) (s start end)
      (find-last (predicate 'string-index-right criterion) s start end))

    ;; (string-skip string criterion [start] [end]): The index of the first character that does not
    ;; meet the criterion, or #f.
    (define-on-part (string-skip s criterion) (s start end)
      (find-first (negation 'string-skip criterion) s start end))

    ;; (string-skip-right string criterion [start] [end]): The index of the last character that does
    ;; not meet the criterion, or #f.
    (define-on-part (string-skip-right s criterion) (s start end)
      (find-last (negation 'string-skip-right criterion) s start end))

    ;; In these two, the test of the last character is a tail call.
    (define-syntax define-quantifier
      (syntax-rules ()
        ((_ name connective)
         (define-on-part (name criterion s) (s start end)
           (let ((matches? (predicate 'name criterion)))
             (let loop ((i start))
               (cond ((= i end) (connective))
                     ((= (+ i 1) end) (matches? (string-ref s i)))
                     (else (connective (matches? (string-ref s i)) (loop (+ i 1)))))))))))

    ;; (string-every criterion string [start] [end]): #f if some character fails the criterion, and
    ;; otherwise the last result, or #t.
    (define-quantifier string-every and)

    ;; (string-any criterion string [start] [end]): The first true result of the criterion, or #f.
    (define-quantifier string-any or)

    ;; (string-count string criterion [start] [end]): How many characters meet the criterion.
    (define-on-part (string-count s criterion) (s start end)
      (let ((matches? (predicate 'string-count criterion)))
        (do ((i start (+ i 1))
             (count 0 (if (matches? (string-ref s i)) (+ count 1) count)))
            ((= i end) count))))

    (define (keep who wanted? s start end)
      (let loop ((i start) (kept '()))
        (if (= i end)
            (%reversed-chars->string who kept)
            (let ((char (string-ref s i)))
              (loop (+ i 1) (if (wanted? char) (cons char kept) kept))))))

    ;; (string-filter criterion string [start] [end]): A string of the characters that meet the
    ;; criterion.
    (define-on-part (string-filter criterion s) (s start end)
      (keep 'string-filter (predicate 'string-filter criterion) s start end))

    ;; (string-delete criterion string [start] [end]): A string of the characters that do not meet
    ;; the criterion.
    (define-on-part (string-delete criterion s) (s start end)
      (keep 'string-delete (negation 'string-delete criterion) s start end))

    ;; Defines a procedure of a string, then optionally a criterion, a start and an end.
    (define-syntax define-with-criterion
      (syntax-rules ()
        ((_ (name s (criterion default) start end) body ...)
         (define name
           (case-lambda
             ((s) (name s default 0 (string-end s)))
             ((s criterion) (name s criterion 0 (string-end s)))
             ((s criterion start) (name s criterion start (string-end s)))
             ((s criterion start end) (%check-part 'name s start end) body ...))))))

    (define (trim who left? right? s criterion start end)
      (let* ((kept? (negation who criterion))
             (start (if left? (or (find-first kept? s start end) end) start))
             (last (if right? (or (find-last kept? s start end) (- start 1)) (- end 1))))
        (substring s start (+ last 1))))

    ;; (string-trim string [criterion] [start] [end]): The string without the leading characters
    ;; that meet the criterion, or are white space.
    (define-with-criterion (string-trim s (criterion char-whitespace?) start end)
      (trim 'string-trim #t #f s criterion start end))

    ;; (string-trim-right string [criterion] [start] [end]): The string without the trailing
    ;; characters that meet the criterion, or are white space.
    (define-with-criterion (string-trim-right s (criterion char-whitespace?) start end)
      (trim 'string-trim-right #f #t s criterion start end))

    ;; (string-trim-both string [criterion] [start] [end]): The string trimmed at both ends.
    (define-with-criterion (string-trim-both s (criterion char-whitespace?) start end)
      (trim 'string-trim-both #t #t s criterion start end))

    ;; (string-tokenize string [criterion] [start] [end]): A list of the runs of characters that
    ;; meet the criterion, or are graphic.
    (define-with-criterion (string-tokenize s (criterion char-set:graphic) start end)
      (let ((in-token? (predicate 'string-tokenize criterion))
            (separator? (negation 'string-tokenize criterion)))
        (let loop ((i start) (tokens '()))
          (let ((first (find-first in-token? s i end)))
            (if first
                (let ((after (or (find-first separator? s (+ first 1) end) end)))
                  (loop after (cons (substring s first after) tokens)))
                (reverse tokens))))))))
