NUMAN_COMBINATOR("+", 2, makeReducedProduct, "")
NUMAN_COMBINATOR("direct", 2, makeDirectProduct, "")
NUMAN_COMBINATOR("smash", 2, makeSmashProduct, "")
NUMAN_COMBINATOR("constraints", 2, makeConstraintsProduct, "")
