# The Debian package of everything that `cmake --install` installs.

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The numan maintainers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "sound static analyzer for C")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "numan proves that C code stays in bounds, meets its assertions and never
divides by zero, or says where it could not. The package also holds its
library of numeric abstract domains, for C++.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# Analysed code includes Clang's <stddef.h> and the C library's <stdio.h>.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libclang-common-19-dev, libc6-dev")
# A program that links the library needs these.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libgmp-dev, libfmt-dev, libhwy-dev")
include(CPack)
