# Follows docs/library.md outside the checkout: installs the library, builds the page's program
# with the page's CMake code, and compares its output with the page's. The FetchContent variant is
# configured, with LLVM out of reach, but not built. Then a plug-in is linked through pkg-config.

execute_process(COMMAND mktemp -d OUTPUT_VARIABLE scratch OUTPUT_STRIP_TRAILING_WHITESPACE
                COMMAND_ERROR_IS_FATAL ANY)
file(READ ${SOURCE}/docs/library.md page)

function(fail problem)
  file(REMOVE_RECURSE ${scratch})
  message(FATAL_ERROR "${problem}")
endfunction()

# Sets `output` to what the command prints.
function(run)
  execute_process(COMMAND ${ARGN} RESULT_VARIABLE status OUTPUT_VARIABLE text ERROR_VARIABLE text)
  if(NOT status EQUAL 0)
    fail("${ARGN}\n${text}")
  endif()
  set(output "${text}" PARENT_SCOPE)
endfunction()

# The page's code block in a language that begins with the given text.
function(code_block result language beginning)
  if(NOT page MATCHES "```${language}\n(${beginning}[^`]*)```")
    fail("docs/library.md has no ${language} block that begins with '${beginning}'")
  endif()
  set(${result} "${CMAKE_MATCH_1}" PARENT_SCOPE)
endfunction()

function(configure_consumer name lists)
  code_block(program cpp "#include")
  file(WRITE ${scratch}/${name}/CMakeLists.txt "${lists}")
  file(WRITE ${scratch}/${name}/tutorial.cpp "${program}")
  run(${CMAKE_COMMAND} -S ${scratch}/${name} -B ${scratch}/${name}/build -G ${GENERATOR}
      -DCMAKE_CXX_COMPILER=${COMPILER} "-DCMAKE_CXX_FLAGS=${FLAGS}" ${ARGN})
endfunction()

code_block(lists cmake "cmake_minimum_required")
run(${CMAKE_COMMAND} --install ${BUILD} --component library --prefix ${scratch}/prefix)
configure_consumer(installed "${lists}" -DCMAKE_PREFIX_PATH=${scratch}/prefix)
run(${CMAKE_COMMAND} --build ${scratch}/installed/build)
run(${scratch}/installed/build/tutorial)
code_block(expected text "")
if(NOT output STREQUAL expected)
  fail("The tutorial prints\n${output}but docs/library.md shows\n${expected}")
endif()

set(ENV{PKG_CONFIG_PATH} ${scratch}/prefix/${LIBDIR}/pkgconfig)
run(pkg-config --exact-version=${VERSION} numan)
run(pkg-config --cflags --libs numan)
separate_arguments(package_flags UNIX_COMMAND "${output}")
separate_arguments(flags UNIX_COMMAND "${FLAGS}")
run(${COMPILER} ${flags} -std=c++20 -shared -fPIC ${CMAKE_CURRENT_LIST_DIR}/plugin.cpp
    ${package_flags} -o ${scratch}/libplugin.so)
run(${COMPILER} ${flags} ${CMAKE_CURRENT_LIST_DIR}/host.cpp ${scratch}/libplugin.so
    -o ${scratch}/host)
run(${scratch}/host)
if(NOT output STREQUAL "${VERSION}: [0, 7/2]\n")
  fail("The plug-in prints\n${output}")
endif()

code_block(fetch cmake "include\\(FetchContent")
string(REGEX REPLACE "find_package\\(numan[^\n]*\n" "${fetch}" lists "${lists}")
configure_consumer(fetched "${lists}" -DFETCHCONTENT_SOURCE_DIR_NUMAN=${SOURCE}
                   -DCMAKE_DISABLE_FIND_PACKAGE_LLVM=ON -DCMAKE_DISABLE_FIND_PACKAGE_Clang=ON
                   -DCMAKE_DISABLE_FIND_PACKAGE_GTest=ON)

file(REMOVE_RECURSE ${scratch})
