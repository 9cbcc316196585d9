if(NUMAN_ANALYZER)
  numan_test(unit_fixpoint numan::fixpoint)
  target_include_directories(unit_fixpoint PRIVATE ${PROJECT_SOURCE_DIR}/fixpoint)
endif()
