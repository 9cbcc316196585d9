numan_benchmark(bench_graph numan_ppl_support)
# PPL derives its iterators from std::iterator.
target_compile_options(bench_graph PRIVATE -Wno-deprecated-declarations)
