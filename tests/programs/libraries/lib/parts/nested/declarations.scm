(import (scheme base))
(export near deep loud)
(include "near.scm")
