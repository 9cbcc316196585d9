# Installs the component `library`: numan::domains, its public headers, and its packages for CMake
# and pkg-config.
include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/numan)
set_target_properties(numan_domains PROPERTIES EXPORT_NAME domains)
install(TARGETS numan_domains EXPORT numanTargets
        ARCHIVE COMPONENT library
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
# Factored and the traits are the analyzer's view of the domains, and no part of the library's
# interface.
install(DIRECTORY include/numan TYPE INCLUDE COMPONENT library
        PATTERN factored.h EXCLUDE PATTERN domain_traits.h EXCLUDE)
install(EXPORT numanTargets NAMESPACE numan:: DESTINATION ${package_dir} COMPONENT library)

write_basic_package_version_file(numanConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/numanConfig.cmake cmake/Gmp.cmake
              ${CMAKE_CURRENT_BINARY_DIR}/numanConfigVersion.cmake
        DESTINATION ${package_dir} COMPONENT library)

# The paths are relative to the file, so that the prefix may be chosen when installing.
cmake_path(RELATIVE_PATH CMAKE_INSTALL_PREFIX BASE_DIRECTORY ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig
           OUTPUT_VARIABLE prefix_from_pc_dir)
cmake_path(APPEND pc_libdir "\${prefix}" ${CMAKE_INSTALL_LIBDIR})
cmake_path(APPEND pc_includedir "\${prefix}" ${CMAKE_INSTALL_INCLUDEDIR})
configure_file(cmake/numan.pc.in numan.pc @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/numan.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig
        COMPONENT library)
