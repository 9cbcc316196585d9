numan_library(numan_fixpoint)
add_library(numan::fixpoint ALIAS numan_fixpoint)
target_link_libraries(numan_fixpoint PUBLIC numan::domains numan::frontend PRIVATE numan_llvm)
# Clang 19 finds a deprecated call inside the std::stable_sort of libstdc++ 12.
target_compile_options(numan_fixpoint PRIVATE -Wno-deprecated-declarations)
