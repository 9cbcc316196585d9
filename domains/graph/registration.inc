NUMAN_DOMAIN("bds", makeBds, "stable bhmz05 cc76")
NUMAN_DOMAIN("oct", makeOctagon, "stable bhmz05 cc76")
