numan_test(unit_core numan_test_support gmpxx gmp)
