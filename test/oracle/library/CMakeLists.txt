numan_test(oracle_library numan_ppl_support)
target_compile_definitions(oracle_library PRIVATE
                           NUMAN_OPERATIONS_PAGE="${PROJECT_SOURCE_DIR}/docs/operations.md")
