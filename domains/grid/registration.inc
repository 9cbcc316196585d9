NUMAN_DOMAIN("grid", makeGrid, "standard congruence generator")
