;;; Twiddles bits: a shift-register generator, CRC-32 and population counts over bytes.
(import (scheme base) (scheme read) (scheme write)
        (only (srfi 151) bitwise-and bitwise-xor arithmetic-shift bit-count))

(define (next-state state)
  (let* ((a (bitwise-xor state (bitwise-and (arithmetic-shift state 13) #xffffffff)))
         (b (bitwise-xor a (arithmetic-shift a -17))))
    (bitwise-xor b (bitwise-and (arithmetic-shift b 5) #xffffffff))))

(define crc-table
  (let ((table (make-vector 256)))
    (do ((byte 0 (+ byte 1))) ((= byte 256) table)
      (vector-set! table byte
                   (do ((bit 0 (+ bit 1))
                        (crc byte (bitwise-xor (arithmetic-shift crc -1)
                                               (if (odd? crc) #xedb88320 0))))
                       ((= bit 8) crc))))))

(define (crc-32 bytes)
  (do ((i 0 (+ i 1))
       (crc #xffffffff
            (let ((index (bitwise-and (bitwise-xor crc (bytevector-u8-ref bytes i)) 255)))
              (bitwise-xor (vector-ref crc-table index) (arithmetic-shift crc -8)))))
      ((= i (bytevector-length bytes)) (bitwise-xor crc #xffffffff))))

;; Gives the number of bits that the generator's states had set.
(define (scramble! bytes seed)
  (do ((i 0 (+ i 1))
       (state seed (next-state state))
       (ones 0 (+ ones (bit-count state))))
      ((= i (bytevector-length bytes)) ones)
    (bytevector-u8-set! bytes i (bitwise-and state 255))))

(let ((bytes (make-bytevector 100000 0)))
  (write (do ((seed (read) (- seed 1))
              (total 0 (let ((ones (scramble! bytes seed))) (+ total ones (crc-32 bytes)))))
             ((= seed 0) total)))
  (newline))
