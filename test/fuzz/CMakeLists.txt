# A libFuzzer target of the calling folder's sources, linked with the libraries that follow. The
# `fuzz` preset builds it for fuzzing; any other build makes it a test that replays corpus/.
add_custom_target(fuzzers)
add_library(numan_fuzz_replay STATIC EXCLUDE_FROM_ALL replay.cpp)

function(numan_fuzzer target)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  file(GLOB corpus CONFIGURE_DEPENDS corpus/*)
  add_executable(${target} ${sources})
  target_link_libraries(${target} PRIVATE ${ARGN}
                        $<IF:$<BOOL:${NUMAN_FUZZ}>,-fsanitize=fuzzer,numan_fuzz_replay>)
  numan_compile_settings(${target})
  add_dependencies(fuzzers ${target})
  add_test(NAME ${target} COMMAND ${target} ${corpus})
endfunction()

numan_add_subdirectories()
