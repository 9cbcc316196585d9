#include "bitcode/function_lowering.h"

#include "cfg/known_functions.h"
#include "cfg/simplify.h"

#include <llvm/ADT/PostOrderIterator.h>
#include <llvm/IR/CFG.h>
#include <llvm/IR/DebugInfo.h>

#include <deque>

namespace numan::frontend::bitcode {
namespace {

bool isPromotable(const llvm::AllocaInst &slot) {
  llvm::Type *type = slot.getAllocatedType();
  if (slot.isArrayAllocation() || !(type->isIntOrPtrTy() || type->isFloatingPointTy()))
    return false;
  return llvm::all_of(slot.users(), [&](const llvm::User *user) {
    if (const auto *load = dyn_cast<llvm::LoadInst>(user))
      return load->isSimple() && load->getType() == type;
    if (const auto *store = dyn_cast<llvm::StoreInst>(user))
      return store->isSimple() && store->getValueOperand() != &slot &&
             store->getValueOperand()->getType() == type;
    return cast<Instruction>(user)->isLifetimeStartOrEnd();
  });
}

/// The start of the `for` or `while` loop whose test `block` begins, or null.
const llvm::DILocation *loopStart(const llvm::BasicBlock &block) {
  for (const llvm::BasicBlock *from : llvm::predecessors(&block)) {
    const llvm::MDNode *loop = from->getTerminator()->getMetadata(llvm::LLVMContext::MD_loop);
    if (loop && from->getSingleSuccessor() && loop->getNumOperands() > 1)
      return dyn_cast_or_null<llvm::DILocation>(loop->getOperand(1));
  }
  return nullptr;
}

bool encloses(const llvm::DIScope *outer, const llvm::DIScope *inner) {
  while (inner && inner != outer && isa<llvm::DILocalScope>(inner))
    inner = inner->getScope();
  return inner == outer;
}

} // namespace

void lowerFunction(ModuleLowering &module, llvm::Function &function, FunctionId id) {
  FunctionLowering(module, function, id).run();
}

FunctionLowering::FunctionLowering(ModuleLowering &module, llvm::Function &function, FunctionId id)
    : module_(module), function_(function), id_(id), program_(module.program), exprs_(module.exprs),
      builder_(program_, exprs_, id),
      isOptimized_(!function.hasOptNone() &&
                   (!function.getSubprogram() || function.getSubprogram()->isOptimized())) {}

void FunctionLowering::run() {
  for (Instruction &instruction : function_.getEntryBlock())
    if (auto *slot = dyn_cast<llvm::AllocaInst>(&instruction); slot && slot->isStaticAlloca())
      declareSlot(*slot);
  for (llvm::Argument &argument : function_.args())
    declareParameter(argument);
  for (const Leaf &leaf : module_.leavesOf(function_.getReturnType()))
    program_.functions[id_].results.push_back(builder_.temporary(leaf.type));
  for (const llvm::BasicBlock &block : function_)
    blocks_[&block] = builder_.newBlock();
  for (llvm::BasicBlock *block : llvm::ReversePostOrderTraversal<llvm::Function *>(&function_))
    lowerBlock(*block);
  std::vector<ir::Block> blocks = builder_.takeBlocks();
  simplifyBlocks(program_, exprs_, blocks);
  threadTemporaries(program_, exprs_, blocks);
  simplifyBlocks(program_, exprs_, blocks);
  program_.functions[id_].blocks = std::move(blocks);
}

void FunctionLowering::declareSlot(llvm::AllocaInst &slot) {
  const auto declarations = llvm::findDVRDeclares(&slot);
  const llvm::DILocalVariable *source =
      declarations.empty() ? nullptr : declarations[0]->getVariable();
  source = source && source->isArtificial() ? nullptr : source;
  const std::string name = source ? source->getName().str() : "";
  const CTypeId cType = source ? module_.cType(source->getType()) : none;
  const ir::CType::Kind kind = cType == none ? ir::CType::Other : program_.cTypes[cType].kind;
  ir::Point::InScope scalar;
  if (slot.isStaticAlloca() && isPromotable(slot)) {
    ir::Type type = module_.typeOf(slot.getAllocatedType());
    type.isSigned &= kind != ir::CType::Unsigned && kind != ir::CType::Bool;
    scalar.variable = variables_[&slot] = append(program_.variables, {name, type, cType, id_});
  } else {
    const auto size = slot.getAllocationSize(module_.layout);
    scalar.object = objects_[&slot] =
        append(program_.objects,
               {.kind = slot.isStaticAlloca() ? ir::Object::Stack : ir::Object::Alloca,
                .name = name,
                .position = source ? module_.position(source->getFile(), source->getLine())
                                   : ir::Position{0},
                .size = size ? size->getKnownMinValue() : ir::Object::unknownSize,
                .cType = cType,
                .function = id_});
    if (slot.isStaticAlloca())
      builder_.allocate(scalar.object, exprs_.offsetConstant(size->getKnownMinValue()));
  }
  if (kind == ir::CType::Signed || kind == ir::CType::Unsigned || kind == ir::CType::Bool ||
      kind == ir::CType::Pointer)
    named_.push_back({source, scalar});
}

void FunctionLowering::declareParameter(llvm::Argument &argument) {
  // A parameter that is only stored to its own variable is that variable.
  const auto *store =
      argument.hasOneUse() ? dyn_cast<llvm::StoreInst>(argument.user_back()) : nullptr;
  if (store && !isOptimized_ && store->getParent()->isEntryBlock() && !argument.hasByValAttr() &&
      variables_.contains(store->getPointerOperand()) &&
      llvm::all_of(store->getPointerOperand()->users(), [&](const llvm::User *user) {
        const auto *other = cast<Instruction>(user);
        return other == store || other->getParent() != store->getParent() ||
               (store->comesBefore(other) &&
                !(isa<llvm::StoreInst>(other) && isa<llvm::Argument>(other->getOperand(0))));
      })) {
    const VarId variable = variables_[store->getPointerOperand()];
    program_.variables[variable].isRestrict = argument.hasNoAliasAttr();
    program_.functions[id_].parameters.push_back(variable);
    parameterStores_.insert(store);
    return;
  }
  const std::vector<VarId> &received = temporariesOf(&argument);
  llvm::append_range(program_.functions[id_].parameters, received);
  if (!argument.hasByValAttr())
    return;
  const std::uint64_t size = module_.sizeOf(argument.getParamByValType());
  const ObjectId own = objects_[&argument] =
      append(program_.objects,
             {.kind = ir::Object::Stack, .position = {0}, .size = size, .function = id_});
  builder_.allocate(own, exprs_.offsetConstant(size));
  builder_.call({.callee = exprs_.function(module_.intrinsic({"memcpy"})),
                 .arguments = {exprs_.address(own), exprs_.variable(received[0]),
                               exprs_.offsetConstant(size)},
                 .site = newSite(ir::Site::Call, "memcpy")});
}

const std::vector<VarId> &FunctionLowering::temporariesOf(const Value *value) {
  const auto [entry, isNew] = temporaries_.try_emplace(value);
  if (isNew)
    for (const Leaf &leaf : module_.leavesOf(value->getType()))
      entry->second.push_back(builder_.temporary(leaf.type));
  return entry->second;
}

Scalars FunctionLowering::use(const Value *value) {
  if (const auto found = pending_.find(value); found != pending_.end()) {
    const ExprId folded = builder_.held(found->second.slot);
    if (--found->second.uses == 0) {
      builder_.drop(found->second.slot);
      pending_.erase(found);
    }
    return {folded};
  }
  if (const auto object = objects_.find(value);
      object != objects_.end() && program_.objects[object->second].kind == ir::Object::Stack)
    return {exprs_.address(object->second)};
  Scalars leaves;
  const auto *constant = dyn_cast<llvm::Constant>(value);
  if (!constant && isa<Instruction, llvm::Argument>(value))
    for (VarId variable : temporariesOf(value))
      leaves.push_back(exprs_.variable(variable));
  else if (const auto *element = dyn_cast<llvm::GEPOperator>(value);
           element && value->getType()->isPointerTy())
    leaves.push_back(builder_.shallow(elementAddress(*element)));
  else if (constant && !value->getType()->isAggregateType())
    leaves.push_back(module_.scalarConstant(constant));
  else if (isa<llvm::ConstantAggregate>(value))
    for (const llvm::Use &part : constant->operands())
      llvm::append_range(leaves, use(part));
  else
    for (const Leaf &leaf : module_.leavesOf(value->getType()))
      leaves.push_back(constant && constant->isNullValue() ? exprs_.zero(leaf.type)
                                                           : exprs_.unknown(leaf.type));
  return leaves;
}

bool FunctionLowering::canBeFolded(const Instruction &instruction, ExprId value) const {
  const llvm::BasicBlock *block = instruction.getParent();
  const auto isLocal = [&](const llvm::Use &use) {
    if (const auto *phi = dyn_cast<llvm::PHINode>(use.getUser()))
      return phi->getIncomingBlock(use) == block && block->getSingleSuccessor() &&
             isa<llvm::BranchInst>(block->getTerminator());
    return cast<Instruction>(use.getUser())->getParent() == block;
  };
  if (isa<llvm::AllocaInst>(instruction) || !llvm::all_of(instruction.uses(), isLocal))
    return false;
  // What is stored to a variable is read from there afterwards.
  const auto *store = dyn_cast_or_null<llvm::StoreInst>(instruction.getNextNode());
  if (instruction.hasOneUse() || (store && store->getValueOperand() == &instruction &&
                                  variables_.contains(store->getPointerOperand())))
    return true;
  const Traits traits = exprs_.traits(value);
  if (isa<llvm::GetElementPtrInst>(instruction))
    return !traits.isArbitrary && traits.depth <= 10;
  return !traits.isArbitrary && !traits.hasCheck && traits.depth <= 2;
}

void FunctionLowering::define(const Instruction &instruction, const Scalars &leaves) {
  if (instruction.use_empty()) {
    for (ExprId leaf : leaves)
      builder_.evaluate(leaf);
  } else if (leaves.size() == 1 && canBeFolded(instruction, leaves[0])) {
    pending_[&instruction] = {builder_.hold(builder_.shallow(leaves[0])), instruction.getNumUses()};
  } else {
    for (std::size_t i = 0; i < leaves.size(); ++i)
      builder_.assign(temporariesOf(&instruction)[i], leaves[i]);
  }
}

void FunctionLowering::lowerBlock(llvm::BasicBlock &block) {
  builder_.startAt(blocks_[&block]);
  if (const auto passed = passes_.find(&block); passed != passes_.end())
    builder_.check(exprs_.boolean(true), passed->second);
  point(ir::Point::Loop, loopStart(block));
  for (Instruction &instruction : block) {
    current_ = &instruction;
    for (llvm::DbgVariableRecord &record : llvm::filterDbgVars(instruction.getDbgRecordRange()))
      if (record.isDbgDeclare() && !isOptimized_ && !record.getVariable()->isParameter() &&
          !record.getVariable()->isArtificial() && variables_.contains(record.getAddress())) {
        const VarId declared = variables_[record.getAddress()];
        builder_.assign(declared, exprs_.unknown(program_.variables[declared].type));
      }
    if (isa<llvm::PHINode>(instruction) || parameterStores_.contains(&instruction) ||
        variables_.contains(&instruction) || objects_.contains(&instruction))
      continue;
    if (pending_.empty() && !isa<llvm::ReturnInst>(instruction))
      point(ir::Point::Statement, instruction.getDebugLoc());
    if (!instruction.isTerminator() || isa<llvm::CallBase>(instruction))
      define(instruction, compute(instruction));
  }
  lowerTerminator(*block.getTerminator());
  for (const auto &[value, unused] :
       std::exchange(pending_, llvm::DenseMap<const Value *, Pending>()))
    builder_.drop(unused.slot);
}

void FunctionLowering::assignPhis(const llvm::BasicBlock *from, const llvm::BasicBlock *to) {
  std::deque<Held> values;
  std::vector<VarId> targets;
  for (const llvm::PHINode &phi : to->phis()) {
    for (ExprId leaf : use(phi.getIncomingValueForBlock(from)))
      values.emplace_back(builder_, leaf);
    llvm::append_range(targets, temporariesOf(&phi));
  }
  for (std::size_t i = 0; i < targets.size(); ++i)
    builder_.assign(targets[i], values[i].take());
}

bool FunctionLowering::lowerAsAssertion(const llvm::BranchInst &branch) {
  for (unsigned side = 0; side < branch.getNumSuccessors() && branch.isConditional(); ++side)
    if (const llvm::CallBase *failure = assertFailureIn(branch.getSuccessor(side))) {
      const llvm::BasicBlock *next = branch.getSuccessor(1 - side);
      const ExprId condition = scalar(branch.getCondition());
      builder_.check(side == 0 ? exprs_.negation(condition) : condition, assertionSite(*failure));
      if (!next->getSinglePredecessor() && !isOptimized_)
        passes_[next] = assertionSite(*failure);
      assignPhis(branch.getParent(), next);
      builder_.jump(blocks_[next]);
      return true;
    }
  return false;
}

void FunctionLowering::lowerTerminator(Instruction &end) {
  const auto *branch = dyn_cast<llvm::BranchInst>(&end);
  const auto *table = dyn_cast<llvm::SwitchInst>(&end);
  if (branch && lowerAsAssertion(*branch))
    return;
  if (branch && branch->isUnconditional()) {
    assignPhis(end.getParent(), branch->getSuccessor(0));
    return builder_.jump(blocks_[branch->getSuccessor(0)]);
  }
  ir::Terminator lowered;
  std::vector<const llvm::BasicBlock *> targets(llvm::succ_begin(&end), llvm::succ_end(&end));
  if (branch) {
    lowered = {ir::Terminator::Branch, scalar(branch->getCondition())};
  } else if (table && table->getCondition()->getType()->getIntegerBitWidth() <= 64) {
    lowered = {ir::Terminator::Switch, builder_.repeatable(scalar(table->getCondition()))};
    for (const auto &option : table->cases())
      lowered.cases.push_back(option.getCaseValue()->getSExtValue());
    std::rotate(targets.begin(), targets.begin() + 1, targets.end());
  } else if (isa<llvm::ReturnInst>(end)) {
    lowered.kind = ir::Terminator::Return;
    const Scalars results = end.getNumOperands() == 0 ? Scalars() : use(end.getOperand(0));
    for (std::size_t i = 0; i < results.size(); ++i)
      builder_.assign(program_.functions[id_].results[i], results[i]);
    point(ir::Point::Exit, end.getDebugLoc());
  } else if (isa<llvm::UnreachableInst>(end)) {
    const auto *last = dyn_cast_or_null<llvm::CallBase>(end.getPrevNode());
    if (!last || !last->doesNotReturn())
      program_.assumptions.push_back({module_.position(end.getDebugLoc()), unreachableAssumption});
  } else if (!isa<llvm::CallBase>(end) && end.getNumOperands() > 0) {
    for (ExprId leaf : use(end.getOperand(0)))
      builder_.evaluate(leaf);
  }
  for (std::size_t i = 0; i < targets.size(); ++i)
    lowered.targets.push_back(builder_.newBlock());
  builder_.terminate(lowered);
  for (std::size_t i = 0; i < targets.size(); ++i) {
    builder_.startAt(lowered.targets[i]);
    assignPhis(end.getParent(), targets[i]);
    builder_.jump(blocks_[targets[i]]);
  }
}

void FunctionLowering::point(ir::Point::Kind kind, const llvm::DILocation *location) {
  const bool isStatement = kind == ir::Point::Statement;
  if (module_.points < (isStatement ? Points::All : Points::Loops) || isOptimized_ || !location ||
      location->getLine() == 0 ||
      (isStatement && !linesWithPoints_.insert(location->getLine()).second))
    return;
  ir::Point point{kind, module_.position(location), id_};
  std::set<llvm::StringRef> seen;
  for (const auto &[source, scalar] : llvm::reverse(named_)) {
    const bool isDeclared =
        source->isParameter() || source->getLine() + isStatement <= location->getLine();
    if (isDeclared && encloses(source->getScope(), location->getScope()) &&
        seen.insert(source->getName()).second)
      point.scope.push_back(scalar);
  }
  std::reverse(point.scope.begin(), point.scope.end());
  builder_.point(append(program_.points, std::move(point)));
}

} // namespace numan::frontend::bitcode
