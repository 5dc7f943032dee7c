; Café
(write "one
two")
(write "joined \
   up")
(write (list 'é #\λ))
(newline)
