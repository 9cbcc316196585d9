numan_test(unit_factored numan::domains)
