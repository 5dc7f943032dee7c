(define deep 'beside-the-library)
