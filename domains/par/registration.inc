NUMAN_DOMAIN("par", makeParallelotope, "rotating", Trait::ChoosesDirections)
NUMAN_DOMAIN("par-box", makeParBox, "rotating", Trait::ChoosesDirections)
