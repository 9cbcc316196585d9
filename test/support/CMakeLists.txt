# Random inputs and sample domains, for tests and benchmarks.
add_library(numan_test_support STATIC EXCLUDE_FROM_ALL random.cpp samples.cpp set_source.cpp)
target_include_directories(numan_test_support PUBLIC ..)
target_link_libraries(numan_test_support PUBLIC numan::domains_internal)
numan_compile_settings(numan_test_support)

# The same, and conversions to and from the Parma Polyhedra Library.
add_library(numan_ppl_support STATIC EXCLUDE_FROM_ALL ppl.cpp ppl_covering.cpp exact_join_check.cpp)
target_link_libraries(numan_ppl_support PUBLIC numan_test_support ppl gmpxx gmp)
numan_compile_settings(numan_ppl_support)
# The templates of ppl.hh derive from std::iterator.
target_compile_options(numan_ppl_support PUBLIC -Wno-deprecated-declarations)
