NUMAN_DOMAIN("par", makeParallelotope, "rotating")
NUMAN_DOMAIN("par-box", makeParBox, "rotating")
