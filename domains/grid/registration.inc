NUMAN_DOMAIN("grid", makeGrid, "standard congruence generator", Trait::Congruences,
             Trait::NoInequalities)
