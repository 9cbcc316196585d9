find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(Threads REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(REMOVE_ITEM sources ${CMAKE_CURRENT_SOURCE_DIR}/main.cpp)
add_library(numan_driver STATIC ${sources})
add_library(numan::driver ALIAS numan_driver)
target_include_directories(numan_driver PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(numan_driver
  PUBLIC numan::fixpoint numan::frontend numan::domains fmt::fmt
  PRIVATE numan::domains_internal numan_llvm CLI11::CLI11 Threads::Threads)
numan_compile_settings(numan_driver)
# Clang 19 finds a deprecated call inside the std::stable_sort of libstdc++ 12.
target_compile_options(numan_driver PRIVATE -Wno-deprecated-declarations)
set_source_files_properties(cli/help.cpp PROPERTIES
                            COMPILE_DEFINITIONS NUMAN_VERSION="${PROJECT_VERSION}")
# Optimising CLI11 takes long and gains nothing.
set_source_files_properties(cli/parser.cpp PROPERTIES COMPILE_OPTIONS -O0)

# The HTML page is compiled in as one string.
function(numan_read_page variable)
  list(TRANSFORM ARGN PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/output/page/)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${ARGN})
  set(whole "")
  foreach(path IN LISTS ARGN)
    file(READ ${path} text)
    string(APPEND whole "${text}")
  endforeach()
  set(${variable} "${whole}" PARENT_SCOPE)
endfunction()
numan_read_page(PAGE_STYLE page.css)
numan_read_page(PAGE_SCRIPT model.js listing.js plot.js graph.js navigation.js page.js)
numan_read_page(page page.html)
string(CONFIGURE "${page}" page @ONLY)
file(CONFIGURE OUTPUT generated/page.inc CONTENT "R\"page(@page@)page\"\n" @ONLY)
set_source_files_properties(output/html.cpp PROPERTIES
                            INCLUDE_DIRECTORIES ${CMAKE_CURRENT_BINARY_DIR}/generated)

add_executable(numan main.cpp)
target_link_options(numan PRIVATE LINKER:--as-needed)
target_link_libraries(numan PRIVATE numan::driver)
numan_compile_settings(numan)

# The engine makes many small objects, and runs a sixth faster with mimalloc. The C++ library goes
# first, since mimalloc's operator new aborts where it should throw. A sanitizer has its own malloc.
find_library(NUMAN_MIMALLOC mimalloc)
if(NUMAN_MIMALLOC AND "stdc++" IN_LIST CMAKE_CXX_IMPLICIT_LINK_LIBRARIES
   AND NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize")
  target_link_options(numan PRIVATE
                      "LINKER:--push-state,--no-as-needed,-lstdc++,${NUMAN_MIMALLOC},--pop-state")
endif()

include(${PROJECT_SOURCE_DIR}/cmake/InstallAnalyzer.cmake)
