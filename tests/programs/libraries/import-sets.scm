;; Import sets nest, a library runs once and before its importers, and its variables stay live.
(import (scheme base)
        (rename (scheme write) (write display) (display write))
        (prefix (shapes circle) circle:)
        (rename (prefix (except (shapes square) note!) square:) (square:with-area with-area))
        (examples))
(import (only (shapes square) note!) (shapes log) (versions 2))

(show notes)
(display "swapped")
(newline)
(show version)
(show (circle:area (circle:make 2)) (square:area (square:make 2)))
(note! 'main)
(show notes (last-note))

;; A library's macro still reaches names that the library does not export.
(define (side x) 'wrong)
(let ((square 'wrong))
  (show (with-area (it (square:make 5)) (+ it 1))))
