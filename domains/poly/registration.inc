NUMAN_DOMAIN("poly", makePoly, "h79 bhrz03", Trait::Polyhedra)
NUMAN_DOMAIN("poly-nnc", makePolyNnc, "h79 bhrz03", Trait::Polyhedra, Trait::Strict)
