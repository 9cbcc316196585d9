find_package(GTest REQUIRED)
find_package(benchmark REQUIRED)

# A GoogleTest program of the calling folder's sources, linked with the libraries that follow.
# Test code is not optimised: that halves its build time, and the libraries under test still are.
function(numan_test target)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_executable(${target} ${sources})
  target_link_libraries(${target} PRIVATE GTest::gtest_main ${ARGN})
  target_compile_options(${target} PRIVATE -O0)
  numan_compile_settings(${target})
  add_test(NAME ${target} COMMAND ${target})
endfunction()

# Benchmarks are built on request only, by the target `benchmarks`.
add_custom_target(benchmarks)
function(numan_benchmark target)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_executable(${target} EXCLUDE_FROM_ALL ${sources})
  target_link_libraries(${target} PRIVATE benchmark::benchmark ${ARGN})
  numan_compile_settings(${target})
  add_dependencies(benchmarks ${target})
endfunction()

numan_add_subdirectories()
