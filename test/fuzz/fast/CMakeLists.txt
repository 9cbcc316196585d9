if(NUMAN_ANALYZER)
  numan_fuzzer(fuzz_fast numan::frontend)
endif()
