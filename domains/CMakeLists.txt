find_package(fmt REQUIRED)
find_package(hwy REQUIRED)
include(cmake/Gmp.cmake)

numan_library(numan_domains)
add_library(numan::domains ALIAS numan_domains)
target_link_libraries(numan_domains PRIVATE fmt::fmt hwy::hwy numan::gmp)
# The archive may go into a shared object. Nothing replaces its functions there, so they still inline.
set_target_properties(numan_domains PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_compile_options(numan_domains PRIVATE -fno-semantic-interposition)
# Highway includes this file again for each instruction set.
set_source_files_properties(graph/kernels.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# The registry includes the registration.inc of every folder.
file(GLOB registrations CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */registration.inc)
list(TRANSFORM registrations REPLACE ".+" "#include \"\\0\"\n")
string(JOIN "" registrations ${registrations})
file(CONFIGURE OUTPUT generated/registrations.inc CONTENT "${registrations}")
target_include_directories(numan_domains PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)

# For tests and benchmarks: the library with its internal headers.
add_library(numan_domains_internal INTERFACE)
add_library(numan::domains_internal ALIAS numan_domains_internal)
target_include_directories(numan_domains_internal INTERFACE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(numan_domains_internal INTERFACE numan_domains fmt::fmt)

include(cmake/Install.cmake)
