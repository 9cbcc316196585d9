// The values and effects of instructions other than calls and terminators.
#include "bitcode/function_lowering.h"
#include "input/text_file.h"

#include <llvm/ADT/StringExtras.h>
#include <llvm/IR/GetElementPtrTypeIterator.h>

namespace numan::frontend::bitcode {
namespace {

using ir::Site;

constexpr std::pair<unsigned, Op> operations[] = {{Instruction::Add, Op::Add},
                                                  {Instruction::Sub, Op::Sub},
                                                  {Instruction::Mul, Op::Mul},
                                                  {Instruction::SDiv, Op::SDiv},
                                                  {Instruction::UDiv, Op::UDiv},
                                                  {Instruction::SRem, Op::SRem},
                                                  {Instruction::URem, Op::URem},
                                                  {Instruction::Shl, Op::Shl},
                                                  {Instruction::LShr, Op::LShr},
                                                  {Instruction::AShr, Op::AShr},
                                                  {Instruction::And, Op::And},
                                                  {Instruction::Or, Op::Or},
                                                  {Instruction::Xor, Op::Xor},
                                                  {Instruction::FAdd, Op::FAdd},
                                                  {Instruction::FSub, Op::FSub},
                                                  {Instruction::FMul, Op::FMul},
                                                  {Instruction::FDiv, Op::FDiv},
                                                  {Instruction::FNeg, Op::FNeg},
                                                  {Instruction::FPExt, Op::FConvert},
                                                  {Instruction::FPTrunc, Op::FConvert},
                                                  {Instruction::SIToFP, Op::SIntToFloat},
                                                  {Instruction::UIToFP, Op::UIntToFloat},
                                                  {Instruction::FPToSI, Op::FloatToSInt},
                                                  {Instruction::FPToUI, Op::FloatToUInt}};

Op opOf(const Instruction &instruction) {
  for (const auto &[opcode, op] : operations)
    if (opcode == instruction.getOpcode())
      return op;
  return Op::Unknown;
}

bool readsAsUnsigned(const llvm::User *user) {
  const auto *test = dyn_cast<llvm::ICmpInst>(user);
  return (test && test->isUnsigned()) ||
         llvm::is_contained<unsigned>({Instruction::ZExt, Instruction::UDiv, Instruction::URem,
                                       Instruction::LShr, Instruction::UIToFP},
                                      llvm::Operator::getOpcode(user));
}

bool involvesVectors(const Instruction &instruction) {
  return instruction.getType()->isVectorTy() ||
         (instruction.getNumOperands() > 0 && instruction.getOperand(0)->getType()->isVectorTy());
}

bool isSubscripted(const Value *pointer) {
  const auto *element = dyn_cast<llvm::GEPOperator>(pointer);
  return element && (element->getSourceElementType()->isArrayTy() ||
                     isSubscripted(element->getPointerOperand()));
}

/// The length of the name and the subscripts and members after it that `source` starts with.
std::size_t postfixLength(llvm::StringRef source) {
  std::size_t at = 0;
  for (int depth = 0; at < source.size(); ++at) {
    const char c = source[at];
    if (depth == 0 && source.substr(at).starts_with("->"))
      ++at;
    else if (c == '[' || (c == ']' && depth > 0))
      depth += c == '[' ? 1 : -1;
    else if (depth == 0 && !llvm::isAlnum(c) && c != '_' && c != '.')
      break;
  }
  return at;
}

} // namespace

/// The name of the variable that a value is read from or points into; empty if there is none.
std::string FunctionLowering::nameOf(const Value *value) const {
  while (isa<llvm::GEPOperator, llvm::CastInst, llvm::LoadInst>(value))
    value = cast<llvm::User>(value)->getOperand(0);
  if (const auto variable = variables_.find(value); variable != variables_.end())
    return program_.variables[variable->second].name;
  if (const auto object = objects_.find(value); object != objects_.end())
    return program_.objects[object->second].name;
  return isa<llvm::GlobalValue>(value) ? excerpt(value->getName()) : "";
}

SiteId FunctionLowering::newSite(Site::Kind kind, std::string text, std::string subject) {
  const ir::Position at = current_ && current_->getDebugLoc()
                              ? module_.position(current_->getDebugLoc())
                              : program_.functions[id_].position;
  return append(program_.sites, {kind, at, 0, id_, std::move(text), std::move(subject)});
}

/// One site serves all the steps that compute an address, and the accesses through it.
SiteId FunctionLowering::siteOf(const Value *pointer, Site::Kind kind) {
  const Value *key = isa<llvm::GetElementPtrInst>(pointer) ? pointer : current_;
  if (const auto known = sites_.find(key); known != sites_.end())
    return known->second;
  const std::string name = nameOf(pointer), subject = name.empty() ? "pointer" : name;
  const SiteId id = sites_[key] = newSite(kind, '*' + subject, subject);
  Site &site = program_.sites[id];
  if (const auto *element = dyn_cast<Instruction>(key); element && element->getDebugLoc())
    site.position = std::min(site.position, module_.position(element->getDebugLoc()));
  const llvm::StringRef source = module_.sourceAt(site.position);
  if (!name.empty() && source.starts_with(name) && postfixLength(source) > name.size()) {
    site.length = static_cast<std::uint32_t>(postfixLength(source));
    site.text = excerpt(source.take_front(site.length));
  }
  return id;
}

/// None for a named variable or a member of one.
SiteId FunctionLowering::accessSite(const Value *pointer, llvm::Type *accessed) {
  llvm::APInt offset(module_.layout.getIndexTypeSizeInBits(pointer->getType()), 0);
  const Value *base = pointer->stripAndAccumulateConstantOffsets(module_.layout, offset, true);
  const auto *global = dyn_cast<llvm::GlobalVariable>(base);
  // Another file may define it, with another size.
  const bool isSettled = global && global->hasDefinitiveInitializer();
  std::uint64_t size = isSettled ? module_.sizeOf(global->getValueType()) : 0;
  if (const auto object = objects_.find(base);
      object != objects_.end() && program_.objects[object->second].kind == ir::Object::Stack)
    size = program_.objects[object->second].size;
  const bool fits =
      offset.ult(size) &&
      module_.layout.getTypeStoreSize(accessed).getKnownMinValue() <= size - offset.getZExtValue();
  return fits && !isSubscripted(pointer) && !sites_.contains(pointer)
             ? none
             : siteOf(pointer, Site::Access);
}

ExprId FunctionLowering::elementAddress(const llvm::GEPOperator &element) {
  const Value *last = &element;
  while (isa<Instruction>(last) && last->hasOneUse() &&
         isa<llvm::GetElementPtrInst>(last->user_back()))
    last = last->user_back();
  const auto accesses = [&](const Value *user) {
    return llvm::getLoadStorePointerOperand(user) == last;
  };
  const bool isAccessed =
      isa<Instruction>(last) ? llvm::all_of(last->users(), accesses)
                             : isa<llvm::LoadInst, llvm::StoreInst>(current_) && accesses(current_);
  const ir::Type offsetType = exprs_.offsetType();
  ExprId address = scalar(element.getPointerOperand());
  llvm::Type *outer = nullptr;
  for (auto step = llvm::gep_type_begin(element); step != llvm::gep_type_end(element); ++step) {
    ExprId index = exprs_.resize(scalar(step.getOperand()), offsetType, true);
    if (llvm::StructType *record = step.getStructTypeOrNull()) {
      const auto field = static_cast<unsigned>(*exprs_.constantOf(index));
      address = exprs_.moved(
          address,
          module_.layout.getStructLayout(record)->getElementOffset(field).getKnownMinValue());
    } else {
      // An array of one element may be a flexible member.
      const std::uint64_t length = outer && outer->isArrayTy() ? outer->getArrayNumElements() : 0;
      const auto fixed = exprs_.constantOf(index);
      if (length > 1 && !isOptimized_ && !(fixed && *fixed >= 0 && *fixed < length))
        index = exprs_.make({Op::Index,
                             offsetType,
                             {index, exprs_.offsetConstant(length + !isAccessed), none},
                             none,
                             siteOf(last, isAccessed ? Site::Access : Site::Subscript)});
      const ExprId stride = exprs_.offsetConstant(module_.sizeOf(step.getIndexedType()));
      address = exprs_.binary(Op::PtrAdd, address,
                              exprs_.make({Op::Mul, offsetType, {index, stride, none}}));
    }
    address = builder_.shallow(address);
    outer = step.getIndexedType();
  }
  return address;
}

Scalars FunctionLowering::load(const llvm::LoadInst &instruction) {
  const Value *pointer = instruction.getPointerOperand();
  if (const auto variable = variables_.find(pointer); variable != variables_.end())
    return {exprs_.variable(variable->second)};
  const ExprId address = scalar(pointer);
  const SiteId site = accessSite(pointer, instruction.getType());
  Scalars leaves;
  for (auto [offset, type] : module_.leavesOf(instruction.getType())) {
    type.isSigned &= llvm::none_of(instruction.users(), readsAsUnsigned);
    const ir::Type stored{type.kind, type.isSigned, (type.bits + 7) / 8 * 8};
    const ExprId value =
        exprs_.load(stored, exprs_.moved(address, offset), site, !instruction.isSimple());
    leaves.push_back(exprs_.resize(value, type, false));
  }
  return leaves;
}

void FunctionLowering::store(const llvm::StoreInst &instruction) {
  const Value *source = instruction.getValueOperand(), *pointer = instruction.getPointerOperand();
  Scalars values = use(source);
  if (const auto variable = variables_.find(pointer); variable != variables_.end()) {
    const VarId target = variable->second;
    const auto again = pending_.find(source);
    if (again != pending_.end())
      builder_.held(again->second.slot) = none;
    if (isa<llvm::CallInst>(source) && source->hasOneUse() && !isa<llvm::IntrinsicInst>(source))
      builder_.assignLastUse(target, values[0]);
    else
      builder_.assign(target, exprs_.withSign(values[0], program_.variables[target].type.isSigned));
    if (again != pending_.end())
      builder_.held(again->second.slot) = exprs_.variable(target);
    return;
  }
  ExprId address = scalar(pointer);
  const SiteId site = accessSite(pointer, source->getType());
  const std::vector<Leaf> leaves = module_.leavesOf(source->getType());
  if (leaves.size() > 1)
    address = builder_.detached(address);
  for (std::size_t i = 0; i < leaves.size(); ++i) {
    ir::Type stored = exprs_.typeOf(values[i]);
    stored.bits = (stored.bits + 7) / 8 * 8;
    builder_.store(exprs_.moved(address, leaves[i].offset), exprs_.resize(values[i], stored, false),
                   site);
  }
}

ExprId FunctionLowering::arithmetic(const llvm::BinaryOperator &operation) {
  const ExprId left = scalar(operation.getOperand(0)), right = scalar(operation.getOperand(1));
  ir::Expr expr{
      opOf(operation), exprs_.typeOf(exprs_.constantOf(left) ? right : left), {left, right, none}};
  const bool isSignedSum =
      isa<llvm::OverflowingBinaryOperator>(operation) && operation.hasNoSignedWrap();
  const bool isSignedDivision = expr.op == Op::SDiv || expr.op == Op::SRem;
  if (isSignedSum || isSignedDivision || expr.op == Op::AShr)
    expr.type.isSigned = expr.type.bits > 1;
  else if (readsAsUnsigned(&operation))
    expr.type.isSigned = false;
  std::optional<Site::Kind> kind;
  if (operation.isIntDivRem() &&
      !(isSignedDivision && exprs_.constantOf(right) > 0 &&
        isa<llvm::PossiblyExactOperator>(operation) && operation.isExact()))
    kind = isSignedDivision ? Site::SignedDivision : Site::Division;
  else if (!isOptimized_ && (operation.isShift() || isSignedSum))
    kind = operation.isShift() ? Site::Shift : Site::Arithmetic;
  if (!kind)
    return exprs_.make(expr);
  if (const auto folded = exprs_.foldChecked(expr))
    return *folded;
  const auto operandText = [&](unsigned i) {
    const Value *operand = operation.getOperand(i);
    const auto *number = dyn_cast<llvm::ConstantInt>(operand);
    const std::string name =
        number ? llvm::toString(number->getValue(), 10, true) : nameOf(operand);
    return name.empty() ? "..." : name;
  };
  expr.site = newSite(
      *kind, std::string(operation.getOpcodeName()) + ' ' + operandText(0) + ", " + operandText(1),
      operandText(1));
  return exprs_.make(expr);
}

ExprId FunctionLowering::comparison(const llvm::CmpInst &test) {
  ExprId left = scalar(test.getOperand(0)), right = scalar(test.getOperand(1));
  const llvm::CmpInst::Predicate predicate = test.getPredicate();
  if (test.isFPPredicate()) // LLVM numbers them by their outcomes too.
    return exprs_.compareFloats(predicate, left, right);
  if (test.isEquality())
    return exprs_.compare(predicate == llvm::CmpInst::ICMP_EQ ? Op::Eq : Op::Ne, left, right);
  if (llvm::ICmpInst::isGT(predicate) || llvm::ICmpInst::isGE(predicate))
    std::swap(left, right);
  if (test.isSigned())
    return exprs_.compare(test.isStrictPredicate() ? Op::SLt : Op::SLe, left, right);
  return exprs_.compare(test.isStrictPredicate() ? Op::ULt : Op::ULe, left, right);
}

ExprId FunctionLowering::conversion(const llvm::CastInst &cast) {
  const ExprId operand = scalar(cast.getOperand(0));
  const ir::Type type = module_.typeOf(cast.getType());
  if (isa<llvm::TruncInst, llvm::ZExtInst, llvm::SExtInst>(cast))
    return exprs_.resize(operand, type, isa<llvm::SExtInst>(cast));
  if (isa<llvm::PtrToIntInst>(cast))
    return exprs_.toInteger(operand, type);
  if (isa<llvm::IntToPtrInst>(cast))
    return exprs_.toPointer(operand, false);
  if (cast.getType() == cast.getSrcTy())
    return operand;
  return opOf(cast) == Op::Unknown ? exprs_.unknown(type, operand)
                                   : exprs_.unary(opOf(cast), type, operand);
}

/// extractvalue and insertvalue.
Scalars FunctionLowering::member(const Instruction &instruction) {
  const auto *extraction = dyn_cast<llvm::ExtractValueInst>(&instruction);
  Scalars leaves = use(instruction.getOperand(0));
  llvm::Type *type = instruction.getOperand(0)->getType();
  std::size_t first = 0;
  for (unsigned index : extraction ? extraction->getIndices()
                                   : cast<llvm::InsertValueInst>(instruction).getIndices()) {
    for (unsigned i = 0; i < index; ++i)
      first += module_.leavesOf(llvm::ExtractValueInst::getIndexedType(type, i)).size();
    type = llvm::ExtractValueInst::getIndexedType(type, index);
  }
  if (extraction)
    return Scalars(llvm::ArrayRef(leaves).slice(first, module_.leavesOf(type).size()));
  llvm::copy(use(instruction.getOperand(1)), leaves.begin() + first);
  return leaves;
}

/// Runs the checks of the operands, and gives any value made from them.
Scalars FunctionLowering::anyValue(const Instruction &instruction) {
  ExprId inputs = none;
  for (const Value *operand : instruction.operands())
    if (!variables_.contains(operand) &&
        !isa<llvm::ConstantData, llvm::BasicBlock, llvm::MetadataAsValue>(operand) &&
        !(isa<llvm::CallBase>(instruction) &&
          operand == cast<llvm::CallBase>(instruction).getCalledOperand()))
      for (ExprId leaf : use(operand))
        inputs = builder_.shallow(exprs_.unknown(exprs_.offsetType(), inputs, leaf));
  const std::vector<Leaf> leaves = module_.leavesOf(instruction.getType());
  if (leaves.size() != 1 && inputs != none)
    inputs = builder_.spill(inputs);
  Scalars results;
  for (const Leaf &leaf : leaves)
    results.push_back(exprs_.unknown(leaf.type, inputs));
  return results;
}

Scalars FunctionLowering::compute(Instruction &instruction) {
  if (const auto *called = dyn_cast<llvm::CallBase>(&instruction))
    return call(*called);
  if (const auto *loaded = dyn_cast<llvm::LoadInst>(&instruction))
    return load(*loaded);
  if (const auto *stored = dyn_cast<llvm::StoreInst>(&instruction)) {
    store(*stored);
    return {};
  }
  if (isa<llvm::AtomicRMWInst, llvm::AtomicCmpXchgInst>(instruction)) {
    const Value *pointer = instruction.getOperand(0);
    llvm::Type *accessed = instruction.getOperand(1)->getType();
    const ExprId address = builder_.detached(scalar(pointer));
    ExprId written = none;
    for (const Value *operand : llvm::drop_begin(instruction.operands()))
      written = exprs_.unknown(module_.typeOf(accessed), written, scalar(operand));
    builder_.store(address, written, accessSite(pointer, accessed));
    Scalars results;
    for (const Leaf &leaf : module_.leavesOf(instruction.getType()))
      results.push_back(exprs_.unknown(leaf.type));
    return results;
  }
  if (isa<llvm::ExtractValueInst, llvm::InsertValueInst>(instruction))
    return member(instruction);
  if (involvesVectors(instruction) || instruction.getType()->isAggregateType())
    return anyValue(instruction);
  if (const auto *operation = dyn_cast<llvm::BinaryOperator>(&instruction))
    return {arithmetic(*operation)};
  if (const auto *test = dyn_cast<llvm::CmpInst>(&instruction))
    return {comparison(*test)};
  if (const auto *converted = dyn_cast<llvm::CastInst>(&instruction))
    return {conversion(*converted)};
  const auto operand = [&](unsigned i) { return scalar(instruction.getOperand(i)); };
  const auto arm = [&](ExprId value) {
    return exprs_.traits(value).hasCheck ? builder_.spill(value) : value;
  };
  switch (instruction.getOpcode()) {
  case Instruction::GetElementPtr:
    return {elementAddress(cast<llvm::GEPOperator>(instruction))};
  case Instruction::FNeg:
    return {exprs_.unary(Op::FNeg, module_.typeOf(instruction.getType()), operand(0))};
  case Instruction::Freeze:
    return {builder_.repeatable(operand(0))};
  case Instruction::Select: {
    const ExprId condition = operand(0), ifTrue = arm(operand(1));
    return {exprs_.select(condition, ifTrue, arm(operand(2)))};
  }
  case Instruction::Alloca: {
    auto &slot = cast<llvm::AllocaInst>(instruction);
    declareSlot(slot);
    const ExprId count = exprs_.resize(operand(0), exprs_.offsetType(), false);
    const ExprId size = exprs_.offsetConstant(module_.sizeOf(slot.getAllocatedType()));
    builder_.allocate(objects_[&slot], exprs_.binary(Op::Mul, count, size));
    return {exprs_.address(objects_[&slot])};
  }
  default:
    return anyValue(instruction);
  }
}

} // namespace numan::frontend::bitcode
