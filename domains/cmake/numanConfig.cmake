# find_package(numan) defines numan::domains.
include(CMakeFindDependencyMacro)
find_dependency(fmt)
find_dependency(hwy)
include(${CMAKE_CURRENT_LIST_DIR}/Gmp.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/numanTargets.cmake)
