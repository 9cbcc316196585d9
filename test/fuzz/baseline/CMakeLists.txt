if(NUMAN_ANALYZER)
  numan_fuzzer(fuzz_baseline numan::driver)
endif()
