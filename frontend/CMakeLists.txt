find_package(fmt REQUIRED)
find_package(Threads REQUIRED)

set(llvm_hints /usr/lib/llvm-19 /usr/lib64/llvm19)
find_path(NUMAN_LLVM_ROOT include/clang/AST/Expr.h HINTS ${llvm_hints} REQUIRED)
find_library(NUMAN_LLVM_LIBRARY LLVM-19 HINTS ${NUMAN_LLVM_ROOT}/lib REQUIRED)
find_library(NUMAN_CLANG_LIBRARY clang-cpp HINTS ${NUMAN_LLVM_ROOT}/lib REQUIRED)

# The shared LLVM, whose Support library the driver uses too.
add_library(numan_llvm INTERFACE)
target_include_directories(numan_llvm SYSTEM INTERFACE ${NUMAN_LLVM_ROOT}/include)
target_link_libraries(numan_llvm INTERFACE ${NUMAN_LLVM_LIBRARY})

numan_library(numan_frontend)
add_library(numan::frontend ALIAS numan_frontend)
target_link_libraries(numan_frontend PRIVATE ${NUMAN_CLANG_LIBRARY} numan_llvm fmt::fmt
                                             Threads::Threads)

# numan.h and the models are compiled in, so that they are wherever the binary is.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS share/numan.h share/posix.models)
file(READ share/numan.h header_text)
file(CONFIGURE OUTPUT generated/installation.inc @ONLY CONTENT [[
constexpr const char *clangProgram = "@NUMAN_LLVM_ROOT@/bin/clang";
constexpr const char *shippedHeaderText = R"header(@header_text@)header";
]])
file(READ share/posix.models models_text)
file(CONFIGURE OUTPUT generated/models.inc @ONLY CONTENT [[
constexpr const char *shippedModelText = R"models(@models_text@)models";
]])
target_include_directories(numan_frontend PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
install(FILES share/numan.h TYPE INCLUDE)
install(FILES share/posix.models TYPE DOC)
