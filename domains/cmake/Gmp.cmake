# GMP has no CMake package. This defines numan::gmp, for the build and for the installed library.
if(NOT TARGET numan::gmp)
  find_path(NUMAN_GMP_INCLUDE_DIR gmp.h REQUIRED)
  find_library(NUMAN_GMP_LIBRARY gmp REQUIRED)
  add_library(numan::gmp UNKNOWN IMPORTED)
  set_target_properties(numan::gmp PROPERTIES
    IMPORTED_LOCATION ${NUMAN_GMP_LIBRARY}
    INTERFACE_INCLUDE_DIRECTORIES ${NUMAN_GMP_INCLUDE_DIR})
endif()
