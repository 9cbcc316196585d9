NUMAN_DOMAIN("box", makeBox, "cc76")
