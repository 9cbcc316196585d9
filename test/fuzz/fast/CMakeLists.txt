numan_fuzzer(fuzz_fast numan::frontend)
