// Reads LLVM IR, as text or as bitcode.
#pragma once

#include "cfg/unit.h"
#include "numan/frontend/load.h"

#include <functional>
#include <memory>

namespace llvm {
class LLVMContext;
class Module;
} // namespace llvm

namespace numan::frontend::bitcode {

/// Throws InputError.
Unit read(const std::string &path, Points points);

using Generator = std::function<std::unique_ptr<llvm::Module>(llvm::LLVMContext &)>;

/// Lowers the module that `generate` makes in the context it is given.
Unit lowerGenerated(const std::string &path, Points points, const Generator &generate);

} // namespace numan::frontend::bitcode
