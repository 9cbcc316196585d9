numan_fuzzer(fuzz_dump numan::domains_internal)
