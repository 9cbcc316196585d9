// Calls of functions, of intrinsics and of inline assembly.
#include "bitcode/function_lowering.h"
#include "cfg/known_functions.h"
#include "input/text_file.h"

#include <llvm/IR/InlineAsm.h>

namespace numan::frontend::bitcode {
namespace {

namespace Intrinsic = llvm::Intrinsic;

/// Old C calls a function through another type, so this looks past the type.
const llvm::Function *calleeOf(const llvm::CallBase &call) {
  return dyn_cast<llvm::Function>(call.getCalledOperand());
}

Special kindOf(const llvm::CallBase &call) {
  const llvm::Function *callee = calleeOf(call);
  return callee ? specialFunction(callee->getName(), !callee->isDeclaration()) : Special::None;
}

/// `sqrtf` for `llvm.sqrt.f32`; empty if the C library has no such function.
std::string mathName(const llvm::IntrinsicInst &call) {
  const llvm::StringRef name = Intrinsic::getBaseName(call.getIntrinsicID()).drop_front(5);
  const bool isKnown = llvm::is_contained({"sqrt", "fabs", "floor", "ceil", "trunc", "round",
                                           "rint", "nearbyint", "sin", "cos", "tan", "exp", "exp2",
                                           "log", "log2", "log10", "pow", "copysign", "fma"},
                                          name);
  if (!isKnown || !(call.getType()->isFloatTy() || call.getType()->isDoubleTy()))
    return "";
  return name.str() + (call.getType()->isFloatTy() ? "f" : "");
}

} // namespace

const llvm::CallBase *assertFailureIn(const llvm::BasicBlock *block) {
  const auto *call = dyn_cast<llvm::CallInst>(&block->front());
  return call && kindOf(*call) == Special::AssertFailure ? call : nullptr;
}

SiteId FunctionLowering::assertionSite(const Instruction &call) {
  if (const auto known = sites_.find(&call); known != sites_.end())
    return known->second;
  const SiteId id = sites_[&call] = newSite(ir::Site::Assertion, "assertion");
  ir::Site &site = program_.sites[id];
  if (call.getDebugLoc())
    site.position = module_.position(call.getDebugLoc());
  const llvm::StringRef written = module_.sourceAt(site.position).split(';').first.rtrim();
  const llvm::StringRef condition = written.split('(').second.rsplit(')').first;
  site.length = static_cast<std::uint32_t>(written.size());
  if (!written.empty())
    site.text = excerpt(condition.empty() ? written : condition);
  return id;
}

Scalars FunctionLowering::emitCall(const llvm::CallBase &instruction, ExprId callee,
                                   unsigned argumentCount) {
  const ir::Expr target = exprs_[callee];
  const std::string name = target.op == Op::Function ? excerpt(program_.functions[target.id].name)
                                                     : nameOf(instruction.getCalledOperand());
  ir::Call lowered{.callee = callee, .site = newSite(ir::Site::Call, name + "()", name)};
  for (unsigned i = 0; i < argumentCount; ++i) {
    const Value *argument = instruction.getArgOperand(i);
    if (instruction.isByValArgument(i)) { // The callee reads it without a check.
      const ExprId address = builder_.detached(scalar(argument));
      llvm::Type *type = instruction.getParamByValType(i);
      for (std::uint64_t at :
           {std::uint64_t{0}, std::max<std::uint64_t>(module_.sizeOf(type), 1) - 1})
        builder_.evaluate(exprs_.load(intType(8, false), exprs_.moved(address, at),
                                      accessSite(argument, type), true));
      lowered.arguments.push_back(address);
      lowered.argumentSites.push_back(none);
      continue;
    }
    llvm::append_range(lowered.arguments, use(argument));
    lowered.argumentSites.resize(lowered.arguments.size(), none);
    if (argument->getType()->isPointerTy()) {
      const std::string text =
          nameOf(argument).empty() ? "argument " + std::to_string(i + 1) : nameOf(argument);
      lowered.argumentSites.back() = newSite(ir::Site::Argument, text, text);
    }
  }
  Scalars results;
  for (const Leaf &leaf : module_.leavesOf(instruction.getType())) {
    lowered.results.push_back(builder_.temporary(leaf.type));
    results.push_back(exprs_.variable(lowered.results.back()));
  }
  builder_.call(std::move(lowered));
  return results;
}

Scalars FunctionLowering::call(const llvm::CallBase &instruction) {
  if (const auto *intrinsic = dyn_cast<llvm::IntrinsicInst>(&instruction))
    return intrinsicCall(*intrinsic);
  if (const auto *assembly = dyn_cast<llvm::InlineAsm>(instruction.getCalledOperand())) {
    const FunctionId callee = append(
        program_.functions,
        {.name = "asm",
         .position = module_.position(instruction.getDebugLoc()),
         .clobbersMemory = assembly->getConstraintString().find("~{memory}") != std::string::npos,
         .isAssembly = true});
    return emitCall(instruction, exprs_.function(callee), instruction.arg_size());
  }
  const Special kind = kindOf(instruction);
  const bool hasCondition =
      instruction.arg_size() == 1 && instruction.getArgOperand(0)->getType()->isIntOrPtrTy();
  const bool takesCondition =
      kind == Special::Assert || kind == Special::Assume || kind == Special::StatedAssume;
  if (kind == Special::None || kind == Special::Length || (takesCondition && !hasCondition))
    return emitCall(instruction, scalar(instruction.getCalledOperand()), instruction.arg_size());
  if (!takesCondition) {
    if (kind != Special::Nondet)
      builder_.check(exprs_.boolean(false), assertionSite(instruction));
    return anyValue(instruction);
  }
  const ExprId holds = exprs_.truth(scalar(instruction.getArgOperand(0)));
  if (kind == Special::Assert)
    builder_.check(holds, assertionSite(instruction));
  else
    builder_.assume(holds);
  if (instruction.getType()->isVoidTy())
    return {};
  Scalars results;
  for (const Leaf &leaf : module_.leavesOf(instruction.getType()))
    results.push_back(exprs_.unknown(leaf.type));
  return results;
}

Scalars FunctionLowering::intrinsicCall(const llvm::IntrinsicInst &instruction) {
  const auto argument = [&](unsigned i) { return scalar(instruction.getArgOperand(i)); };
  const auto callAs = [&](const ir::Function &description, unsigned count) {
    return emitCall(instruction, exprs_.function(module_.intrinsic(description)), count);
  };
  if (const auto *memory = dyn_cast<llvm::MemIntrinsic>(&instruction)) {
    const char *copy = isa<llvm::MemMoveInst>(memory) ? "memmove" : "memcpy";
    if (!memory->isVolatile() || isa<llvm::MemSetInst>(memory))
      return callAs({isa<llvm::MemSetInst>(memory) ? "memset" : copy}, 3);
    // A volatile copy is checked as any other, and then its destination is forgotten.
    callAs({copy}, 3);
    ir::Call again = program_.calls.back();
    again.callee = exprs_.function(module_.intrinsic({"volatile copy"}));
    again.arguments = {exprs_.traits(again.arguments[0]).readsMemory
                           ? exprs_.unknown(exprs_.pointerType(), again.arguments[0])
                           : again.arguments[0]};
    again.argumentSites.clear();
    builder_.call(std::move(again));
    return {};
  }
  if (const auto *extreme = dyn_cast<llvm::MinMaxIntrinsic>(&instruction);
      extreme && extreme->getType()->isIntegerTy()) {
    const ExprId a = builder_.spill(argument(0)), b = builder_.spill(argument(1));
    const ExprId isLess = exprs_.compare(extreme->isSigned() ? Op::SLt : Op::ULt, a, b);
    return {llvm::ICmpInst::isLT(extreme->getPredicate()) ? exprs_.select(isLess, a, b)
                                                          : exprs_.select(isLess, b, a)};
  }
  switch (instruction.getIntrinsicID()) {
  case Intrinsic::lifetime_start:
  case Intrinsic::lifetime_end: {
    const Value *slot = instruction.getArgOperand(1);
    const auto object = objects_.find(slot);
    if (object == objects_.end() || program_.objects[object->second].kind != ir::Object::Stack)
      return anyValue(instruction);
    if (instruction.getIntrinsicID() == Intrinsic::lifetime_end)
      builder_.release(object->second);
    else
      builder_.allocate(object->second,
                        exprs_.offsetConstant(program_.objects[object->second].size));
    return {};
  }
  case Intrinsic::abs: {
    if (!instruction.getType()->isIntegerTy())
      return anyValue(instruction);
    const ExprId value = builder_.spill(argument(0)), zero = exprs_.zero(exprs_.typeOf(value));
    return {exprs_.select(exprs_.compare(Op::SLt, value, zero), exprs_.binary(Op::Sub, zero, value),
                          value)};
  }
  case Intrinsic::fshl: {
    const auto *count = dyn_cast<llvm::ConstantInt>(instruction.getArgOperand(2));
    const ir::Type type = module_.typeOf(instruction.getType());
    if (!count || !instruction.getType()->isIntegerTy() || count->isZero() || count->uge(type.bits))
      return anyValue(instruction);
    const auto shifted = [&](Op op, unsigned i, std::uint64_t by) {
      return exprs_.binary(op, argument(i), exprs_.constant(type, by));
    };
    const ExprId high = shifted(Op::Shl, 0, count->getZExtValue());
    return {exprs_.binary(Op::Or, high, shifted(Op::LShr, 1, type.bits - count->getZExtValue()))};
  }
  case Intrinsic::expect:
  case Intrinsic::threadlocal_address:
    if (isa<llvm::Constant>(instruction.getArgOperand(instruction.arg_size() - 1)))
      return {argument(0)};
    return anyValue(instruction);
  case Intrinsic::assume:
  case Intrinsic::stacksave:
  case Intrinsic::stackrestore:
  case Intrinsic::vaend:
  case Intrinsic::trap:
  case Intrinsic::prefetch:
  case Intrinsic::experimental_noalias_scope_decl:
    return anyValue(instruction);
  default:
    break;
  }
  if (const std::string name = mathName(instruction); !name.empty())
    return callAs({.name = name, .writesNoMemory = true}, instruction.arg_size());
  if (instruction.doesNotAccessMemory())
    return anyValue(instruction);
  return callAs({.name = Intrinsic::getBaseName(instruction.getIntrinsicID()).str(),
                 .returnsTwice = instruction.getIntrinsicID() == Intrinsic::eh_sjlj_setjmp,
                 .writesNoMemory = instruction.onlyReadsMemory(),
                 .clobbersMemory = instruction.getIntrinsicID() == Intrinsic::masked_scatter},
                instruction.arg_size());
}

} // namespace numan::frontend::bitcode
