if(NUMAN_ANALYZER)
  numan_test(unit_frontend numan::frontend)
  target_compile_definitions(unit_frontend PRIVATE CLANG="${NUMAN_LLVM_ROOT}/bin/clang"
                                                   PROGRAMS="${CMAKE_CURRENT_SOURCE_DIR}/programs")
endif()
