cmake_minimum_required(VERSION 3.25)

# The analyzer needs Clang 19 anyway, and it compiles this code faster than GCC does.
if(NOT DEFINED CMAKE_PROJECT_NAME AND NOT DEFINED CMAKE_CXX_COMPILER AND NOT DEFINED ENV{CXX})
  find_program(NUMAN_CLANGXX clang++-19)
  if(NUMAN_CLANGXX)
    set(CMAKE_CXX_COMPILER ${NUMAN_CLANGXX})
  endif()
endif()

project(numan VERSION 0.1.0 DESCRIPTION "A sound static analyzer for C" LANGUAGES C CXX)

option(NUMAN_ANALYZER "Build the analyzer, which needs LLVM; off leaves the domain library"
       ${PROJECT_IS_TOP_LEVEL})
option(NUMAN_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(NUMAN_WERROR "Treat compiler warnings as errors" OFF)
option(NUMAN_FUZZ "Build the fuzz targets with libFuzzer, which needs Clang" OFF)

include(GNUInstallDirs)
include(cmake/Targets.cmake)

add_subdirectory(domains)
if(NUMAN_ANALYZER)
  add_subdirectory(frontend)
  add_subdirectory(fixpoint)
  add_subdirectory(driver)
endif()
if(NUMAN_TESTS)
  enable_testing()
  add_subdirectory(test)
endif()
if(PROJECT_IS_TOP_LEVEL AND NUMAN_ANALYZER)
  include(cmake/Package.cmake)
endif()
