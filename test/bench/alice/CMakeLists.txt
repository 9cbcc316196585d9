if(NUMAN_ANALYZER)
  numan_benchmark(bench_alice numan_ppl_support numan_fixpoint numan_frontend)
endif()
