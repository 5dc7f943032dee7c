;;; Calls of C functions with every scalar type. Chez Scheme gives the same output.

(import (chezscheme) (showing))

(load-shared-object "libc.so.6")
(load-shared-object "libm.so.6")
(load-c-file "samples")

(define-syntax echo
  (syntax-rules ()
    ((_ name type value ...) (map (foreign-procedure name (type) type) (list value ...)))))

(define-syntax convert
  (syntax-rules ()
    ((_ name from to value) ((foreign-procedure name (from) to) value))))

;; Integers may be given as signed or unsigned, and come back as their type says.
(show (echo "echo_s8" integer-8 -128 127 255)
      (echo "echo_u8" unsigned-8 -1 0 255)
      (echo "echo_s16" short -32768 32767 65535)
      (echo "echo_u16" unsigned-short -1 65535)
      (echo "echo_s32" int -2147483648 2147483647 4294967295)
      (echo "echo_u32" unsigned -1 4294967295)
      (echo "echo_s32" integer-24 -8388608 8388607 16777215)
      (echo "echo_u64" unsigned-48 -1 281474976710655)
      (echo "echo_s64" long -9223372036854775808 -1152921504606846977 -1152921504606846976
            1152921504606846975 1152921504606846976 9223372036854775807 18446744073709551615)
      (echo "echo_u64" size_t -1 -9223372036854775808 1152921504606846975 1152921504606846976)
      (echo "echo_pointer" void* 0 -1)
      (echo "echo_s64" fixnum -5 1152921504606846975)
      (convert "echo_s64" long integer-8 #x1280)
      (convert "echo_s64" long unsigned-16 -2)
      (convert "echo_s64" long int #x1ffffffff))

(show (echo "echo_double" double 0.1 -0.0 1e300 +inf.0 +nan.0)
      (echo "echo_float" float 0.1 1e300 -2.5)
      (echo "echo_s32" boolean #t #f 'anything 0)
      (convert "echo_s64" long boolean #x100000000)
      (echo "echo_u8" char #\a #\xff)
      (echo "echo_s32" wchar_t #\x3bb)
      (echo "echo_pointer" scheme-object '(a b) 2.5 "text" 7))

(show (echo "echo_pointer" string "" "plain" #f)
      (map char->integer (string->list (convert "echo_pointer" utf-8 string "\x3bb;\x1f600;")))
      (convert "strlen" string size_t "\x3bb;x")
      (convert "echo_pointer" string u8* "\xe9;a")
      (convert "echo_pointer" utf-16le u16* "a\x1f600;")
      (convert "echo_pointer" utf-16be u16* "a")
      (convert "echo_pointer" utf-32be u32* "a")
      (echo "echo_pointer" utf-32le "wide")
      (echo "echo_pointer" utf-16be "narrower")
      (convert "wcslen" wstring size_t "four")
      (echo "echo_pointer" u8* (bytevector 1 2 0 3) #f)
      (map char->integer (string->list (convert "echo_pointer" u8* string (bytevector 97 255 0))))
      ((foreign-procedure "strchr" (string char) string) "key=value" #\=)
      (let ((bytes (make-bytevector 4 0)))
        ((foreign-procedure "memset" (u8* int size_t) void) bytes 7 3)
        bytes))

(show ((foreign-procedure "in_registers" (int double long float short double) double)
       1 10.0 100 1000.0 -10000 100000.0)
      ((foreign-procedure "many_words"
                          (long long long long long long long long integer-8 long) long)
       1 10 100 1000 10000 100000 1000000 10000000 -100 1000000000)
      ((foreign-procedure "many_floats"
                          (double double double double double double double double
                           float string double)
                          float)
       1.0 2.0 3.0 4.0 5.0 6.0 7.0 8.0 0.5 "abc" 100.0)
      (let ((text (make-bytevector 40 0)))
        ((foreign-procedure "snprintf" (u8* size_t string int string long int int int) int)
         text 40 "%d %s %ld %d %d %d" 1 "two" -3 4 5 6)
        (convert "echo_pointer" u8* string text)))

;; A loop in which the floats stay unboxed.
(define hypot (foreign-procedure "hypot" (double double) double))
(show (do ((i 0 (+ i 1)) (length 0.0 (hypot length 1.0))) ((= i 10000) (round length))))

(show (foreign-entry? "count")
      (foreign-entry? "no_such_function")
      (foreign-address-name (foreign-entry "count"))
      (foreign-address-name 8)
      ((foreign-procedure (foreign-entry "count") () void))
      ((foreign-procedure __collect_safe (string-append "co" "unt") () void))
      (foreign-ref 'int (foreign-entry "counter") 0))

(refused (load-shared-object "./no-such-library.so")
         (foreign-entry "no_such_function")
         (foreign-procedure (string-append "no_such" "_function") () int)
         (echo "echo_s8" integer-8 256)
         (echo "echo_s8" integer-8 -129)
         (echo "echo_s32" int 4294967296)
         (echo "echo_s32" int 1.0)
         (echo "echo_s64" long 18446744073709551616)
         (echo "echo_s64" long -9223372036854775809)
         (echo "echo_s64" fixnum 1152921504606846976)
         (echo "echo_double" double 1)
         (echo "echo_u8" char #\x100)
         (echo "echo_pointer" string 'symbol)
         (echo "echo_pointer" u8* "text")
         (echo "echo_pointer" void* (bytevector 1))
         (convert "strlen" void* size_t 0)
         (convert "strlen" string size_t "still works"))
