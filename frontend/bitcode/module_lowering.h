// The state of lowering one LLVM module: its types, globals, constants and debug information.
#pragma once

#include "cfg/expressions.h"
#include "cfg/unit.h"
#include "numan/frontend/load.h"

#include <llvm/ADT/StringMap.h>
#include <llvm/IR/DebugInfoMetadata.h>
#include <llvm/IR/Module.h>

namespace numan::frontend::bitcode {

using llvm::cast;
using llvm::dyn_cast;
using llvm::dyn_cast_or_null;
using llvm::isa;

/// One scalar of a value, which may be a struct or an array in registers.
struct Leaf {
  std::uint64_t offset;
  ir::Type type;
};

class ModuleLowering {
public:
  ModuleLowering(llvm::Module &module, const std::string &path, Points points);
  Unit run();

  /// A vector is an opaque bit pattern.
  ir::Type typeOf(llvm::Type *type) const;
  std::vector<Leaf> leavesOf(llvm::Type *type) const;
  std::uint64_t sizeOf(llvm::Type *type) const;
  ExprId scalarConstant(const llvm::Constant *value);
  FunctionId functionOf(const llvm::Function *function) const { return ids_.lookup(function); }
  /// A function without a body that no other unit can define.
  FunctionId intrinsic(const ir::Function &description);

  // debug_info.cpp
  ir::Position position(const llvm::DIFile *file, unsigned line, unsigned column = 0);
  ir::Position position(const llvm::DILocation *location);
  /// The source from a position to the end of its line; empty if it is not at hand.
  llvm::StringRef sourceAt(ir::Position position);
  CTypeId cType(const llvm::DIType *type);

  const llvm::DataLayout &layout;
  const Points points;
  Unit unit;
  ir::Program &program = unit.program;
  Expressions exprs{program};

private:
  void addLeaves(llvm::Type *type, std::uint64_t offset, std::vector<Leaf> &leaves) const;
  void declare(const llvm::Function &function);
  void declare(const llvm::GlobalVariable &variable);
  void declare(const llvm::GlobalAlias &alias);
  void exportSymbol(const llvm::GlobalValue &value, std::uint32_t id, std::uint32_t definition);
  void initialize(ObjectId object, std::uint64_t offset, const llvm::Constant *value);
  std::vector<Hook> hooks(llvm::StringRef table) const;
  ExprId constantAddress(const llvm::Constant *value);
  CTypeId arrayType(const llvm::DICompositeType *array);

  llvm::Module &module_;
  llvm::DenseMap<const llvm::GlobalValue *, std::uint32_t> ids_;
  llvm::StringMap<FunctionId> intrinsics_;
  llvm::DenseMap<const llvm::DIFile *, ir::FileId> files_;
  llvm::DenseMap<ir::FileId, std::vector<std::size_t>> lineStarts_;
  llvm::DenseMap<const llvm::DIType *, CTypeId> cTypes_;
};

/// Gives function `id` the body of `function`.
void lowerFunction(ModuleLowering &module, llvm::Function &function, FunctionId id);

} // namespace numan::frontend::bitcode
