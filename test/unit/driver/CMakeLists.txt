if(NUMAN_ANALYZER)
  numan_test(unit_driver numan::driver)
endif()
