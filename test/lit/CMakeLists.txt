if(NOT NUMAN_ANALYZER)
  return()
endif()
find_package(Python3 REQUIRED COMPONENTS Interpreter)
find_program(NUMAN_LIT NAMES lit.py lit llvm-lit HINTS ${NUMAN_LLVM_ROOT}/build/utils/lit REQUIRED)

# One test for each folder. A folder whose name starts with a capital holds no tests.
file(GLOB folders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} [a-z]*)
foreach(folder IN LISTS folders)
  if(IS_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/${folder})
    add_test(NAME lit_${folder}
             COMMAND Python3::Interpreter ${NUMAN_LIT} -sv ${CMAKE_CURRENT_SOURCE_DIR}/${folder}
                     -Dbuild=${PROJECT_BINARY_DIR} -Dllvm=${NUMAN_LLVM_ROOT})
  endif()
endforeach()
