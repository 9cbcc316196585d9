cmake_minimum_required(VERSION 3.20)
project(ring C)

set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

add_executable(ring src/main.c src/ring.c)
target_include_directories(ring PRIVATE include)
target_compile_options(ring PRIVATE -O2 -Werror $<$<C_COMPILER_ID:GNU>:-fconserve-stack>)

add_custom_target(analyze
  COMMAND numan -p ${CMAKE_BINARY_DIR}
  WORKING_DIRECTORY ${CMAKE_SOURCE_DIR}
  USES_TERMINAL)
