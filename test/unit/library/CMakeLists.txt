numan_test(unit_library numan_test_support)
target_compile_definitions(unit_library PRIVATE
                           NUMAN_RELEASED_DUMPS="${CMAKE_CURRENT_SOURCE_DIR}/dumps-0.1.0.txt")
