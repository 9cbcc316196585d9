NUMAN_DOMAIN("poly-inv", makePolyInv, "h79")
