;; only, except, prefix and rename all act on a library's external names.
(import (scheme base)
        (only (compass points) north if-north)
        (prefix (except (compass points) north) c:)
        (rename (only (compass points) east west) (east west) (west east))
        (only (rename (prefix (compass points) x-) (x-opposite turn)) turn x-south) (examples))

(show north)
(show c:south c:east c:west)
(show east west)
(show (turn north))
(show (turn x-south))
(show (eq? turn c:opposite))
(show (if-north north 1 2) (c:if-north c:south 1 2))

;; Internal and filtered-out names remain free for the program.
(define up 'mine)
(define south 'also-mine)
(show up south (if-north up 1 2))
