NUMAN_DOMAIN("tvpi", makeTvpi, "standard landmarks")
