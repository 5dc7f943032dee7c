;;; Shows the type of an ftype pointer, and the object that it points to.
;;;
;;; A descriptor's layout is one of these, in which each `type` is a layout again:
;;;
;;;   name, (name)                                    a scalar, and a big-endian one
;;;   number                                          the tag at that place among the references
;;;   #(struct (name offset type) ...)                and likewise `union`
;;;   #(array length element-size type)
;;;   #(* type)
;;;   #(bits type (name signed? start width) ...)     `type` is the integer that holds them
;;;   #(function)

(define-library (brolga internal ffi inspection)
  (import (scheme base)
          (scheme cxr)
          (only (brolga internal primitives) foreign-address-name arithmetic-shift)
          (only (rnrs hashtables) make-eqv-hashtable hashtable-ref hashtable-update!)
          (only (brolga internal ffi scalars) find-scalar)
          (only (brolga internal ffi values) as-signed as-unsigned)
          (only (brolga internal ffi memory) load-scalar)
          (brolga internal ffi pointers))
  (export ftype-pointer-ftype ftype-pointer->sexpr)
  (begin
    ;; The type that an ftype pointer points to, as it was written.
    (define (ftype-pointer-ftype pointer)
      (check-pointer 'ftype-pointer-ftype pointer)
      (let ((tag (pointer-tag pointer)))
        (cond ((descriptor? tag) (descriptor-source tag))
              ((pair? tag) (list 'endian 'big (car tag)))
              (else tag))))

    ;; The object that an ftype pointer points to, as a list with the name and value of each field.
    ;; It follows pointers, so a cycle among them gives a cyclic list.
    (define (ftype-pointer->sexpr pointer)
      (check-pointer 'ftype-pointer->sexpr pointer)
      (let ((tag (pointer-tag pointer)) (address (ftype-pointer-address pointer)))
        (show-tagged tag address (readable? address) (make-eqv-hashtable))))

    (define (readable? address) (<= 4096 address (expt 2 56)))

    (define (show-tagged tag address valid? seen)
      (if (descriptor? tag)
          (show (descriptor-layout tag) (descriptor-references tag) address valid? seen)
          (show tag #f address valid? seen)))

    (define (read-scalar type address)
      (load-scalar (find-scalar (if (pair? type) (car type) type)) (pair? type) address 0))

    ;; `seen` maps each address to the layouts already shown there, with their lists.
    (define (show type references address valid? seen)
      (cond ((number? type) (show-tagged (vector-ref references type) address valid? seen))
            ((not (vector? type)) (if valid? (read-scalar type address) 'invalid))
            ((eq? (vector-ref type 0) '*)
             (if valid? (show-pointer (vector-ref type 1) references address seen) 'invalid))
            ((assq type (hashtable-ref seen address '())) => cdr)
            (else
             (let ((shown (list (vector-ref type 0))))
               (hashtable-update! seen address (lambda (all) (cons (cons type shown) all)) '())
               (set-cdr! shown (show-parts (vector->list type) references address valid? seen))
               shown))))

    (define (show-pointer target references address seen)
      (let ((pointed-to (read-scalar 'void* address)))
        (if (zero? pointed-to)
            'null
            (list '* (show target references pointed-to (readable? pointed-to) seen)))))

    (define (show-parts layout references address valid? seen)
      (define (show-at offset type) (show type references (+ address offset) valid? seen))
      (define (show-fields fields show-field)
        (map (lambda (field)
               (list (car field) (if (eq? (car field) '_) '_ (show-field (cdr field)))))
             fields))
      (case (car layout)
        ((struct union) (show-fields (cdr layout) (lambda (field) (apply show-at field))))
        ((array)
         (let ((length (cadr layout)) (size (caddr layout)) (element (cadddr layout)))
           (do ((index 0 (+ index 1))
                (shown '() (cons (show-at (* index size) element) shown)))
               ((= index length) (cons length (reverse shown))))))
        ((bits)
         (let ((whole (show-at 0 (cadr layout))))
           (show-fields (cddr layout)
                        (lambda (field) (if valid? (apply bit-field whole field) 'invalid)))))
        ((function) (list (or (foreign-address-name address) address)))))

    (define (bit-field whole signed? start width)
      (let ((bits (arithmetic-shift whole (- start))) (limit (expt 2 width)))
        (if signed? (as-signed bits limit) (as-unsigned bits limit))))))
