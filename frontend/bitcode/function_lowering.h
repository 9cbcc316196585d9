// Lowers one LLVM function. A stack slot that is only loaded and stored becomes a variable, and a
// value that is used in its own block only is folded into its user.
#pragma once

#include "bitcode/module_lowering.h"
#include "cfg/function_builder.h"

#include <llvm/IR/IntrinsicInst.h>
#include <llvm/IR/Operator.h>

#include <map>
#include <set>

namespace numan::frontend::bitcode {

using llvm::Instruction;
using llvm::Value;
/// The leaves of a value.
using Scalars = llvm::SmallVector<ExprId, 1>;

class FunctionLowering {
public:
  FunctionLowering(ModuleLowering &module, llvm::Function &function, FunctionId id);
  void run();

private:
  struct Pending {
    std::size_t slot;
    unsigned uses;
  };
  struct Named {
    const llvm::DILocalVariable *source;
    ir::Point::InScope scalar;
  };

  // function_lowering.cpp
  void declareSlot(llvm::AllocaInst &slot);
  void declareParameter(llvm::Argument &argument);
  void lowerBlock(llvm::BasicBlock &block);
  void lowerTerminator(Instruction &end);
  bool lowerAsAssertion(const llvm::BranchInst &branch);
  void assignPhis(const llvm::BasicBlock *from, const llvm::BasicBlock *to);
  void define(const Instruction &instruction, const Scalars &leaves);
  bool canBeFolded(const Instruction &instruction, ExprId value) const;
  const std::vector<VarId> &temporariesOf(const Value *value);
  /// Counts as one of the value's uses.
  Scalars use(const Value *value);
  ExprId scalar(const Value *value) { return use(value)[0]; }
  void point(ir::Point::Kind kind, const llvm::DILocation *location);

  // instructions.cpp
  Scalars compute(Instruction &instruction);
  Scalars anyValue(const Instruction &instruction);
  ExprId arithmetic(const llvm::BinaryOperator &operation);
  ExprId comparison(const llvm::CmpInst &test);
  ExprId conversion(const llvm::CastInst &cast);
  ExprId elementAddress(const llvm::GEPOperator &element);
  Scalars load(const llvm::LoadInst &instruction);
  void store(const llvm::StoreInst &instruction);
  Scalars member(const Instruction &instruction);
  SiteId newSite(ir::Site::Kind kind, std::string text, std::string subject = "");
  SiteId siteOf(const Value *pointer, ir::Site::Kind kind);
  SiteId accessSite(const Value *pointer, llvm::Type *accessed);
  std::string nameOf(const Value *value) const;

  // calls.cpp
  Scalars call(const llvm::CallBase &instruction);
  Scalars intrinsicCall(const llvm::IntrinsicInst &instruction);
  Scalars emitCall(const llvm::CallBase &instruction, ExprId callee, unsigned argumentCount);
  SiteId assertionSite(const Instruction &call);

  ModuleLowering &module_;
  llvm::Function &function_;
  FunctionId id_;
  ir::Program &program_;
  Expressions &exprs_;
  FunctionBuilder builder_;
  /// An optimiser speculates arithmetic and reshapes addresses, so that an overflow or an index
  /// past its dimension need not be a fault any more.
  bool isOptimized_;
  const Instruction *current_ = nullptr;

  llvm::DenseMap<const Value *, VarId> variables_;
  llvm::DenseMap<const Value *, ObjectId> objects_;
  llvm::DenseMap<const Value *, Pending> pending_;
  std::map<const Value *, std::vector<VarId>> temporaries_;
  llvm::DenseMap<const Value *, SiteId> sites_;
  llvm::DenseMap<const llvm::BasicBlock *, BlockId> blocks_;
  llvm::DenseSet<const Instruction *> parameterStores_;
  /// The blocks that are reached when an assertion holds.
  llvm::DenseMap<const llvm::BasicBlock *, SiteId> passes_;
  std::vector<Named> named_;
  std::set<unsigned> linesWithPoints_;
};

/// The call at the start of `block` that reports a failed assert(), or null.
const llvm::CallBase *assertFailureIn(const llvm::BasicBlock *block);

} // namespace numan::frontend::bitcode
