NUMAN_DOMAIN("box", makeBox, "cc76", Trait::Strict)
