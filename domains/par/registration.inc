NUMAN_DOMAIN("par", makeParallelotope, "rotating fixed", Trait::ChoosesDirections)
NUMAN_DOMAIN("par-box", makeParBox, "rotating", Trait::ChoosesDirections)
