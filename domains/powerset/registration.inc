NUMAN_COMBINATOR("powerset", 1, makePowerset, "bhz03 bgp99 bhz03-plain")
