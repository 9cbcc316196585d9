// Runs Clang, in this process, on one C file.
#pragma once

#include "cfg/unit.h"
#include "numan/frontend/load.h"

namespace numan::frontend::c {

/// The stack that these functions need, for input up to the limits that they enforce.
inline constexpr unsigned stackBytes = 256U << 20;

/// Lowers the file's syntax tree. Throws InputError.
Unit compile(const InputFile &file, const LoadOptions &options);

/// Lowers the LLVM IR that Clang makes of the file, which passes structs as other IR does.
Unit compileThroughIr(const InputFile &file, const LoadOptions &options);

} // namespace numan::frontend::c
