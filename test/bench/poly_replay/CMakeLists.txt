if(NUMAN_ANALYZER)
  numan_benchmark(bench_poly_replay numan_ppl_support numan::fixpoint)
endif()
