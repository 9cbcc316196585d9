if(NUMAN_ANALYZER)
  numan_fuzzer(fuzz_directives numan::driver)
endif()
