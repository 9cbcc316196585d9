#include "bitcode/module_lowering.h"

#include "cfg/known_functions.h"
#include "cfg/section_hooks.h"

#include <llvm/IR/Constants.h>
#include <llvm/TargetParser/Triple.h>

namespace numan::frontend::bitcode {
namespace {

constexpr std::size_t maxLeaves = 4096;

std::string linkName(const llvm::GlobalValue &value) {
  const llvm::StringRef name = llvm::GlobalValue::dropLLVMManglingEscape(value.getName());
  return isa<llvm::Function>(value) && value.isDeclarationForLinker() ? plainLibraryName(name)
                                                                      : name.str();
}

/// An inline copy of a library function is passed over for the function itself.
bool hasBody(const llvm::Function &function) {
  return !function.isDeclarationForLinker() &&
         (function.hasAddressTaken() || specialFunction(function.getName(), true) == Special::None);
}

Symbol::Strength strengthOf(const llvm::GlobalValue &value) {
  if (value.isDeclarationForLinker())
    return Symbol::Declared;
  if (value.hasCommonLinkage())
    return Symbol::Common;
  const auto *function = dyn_cast<llvm::Function>(&value);
  if (function && !hasBody(*function))
    return Symbol::Declared;
  return value.isWeakForLinker() ? Symbol::Weak : Symbol::Strong;
}

} // namespace

ModuleLowering::ModuleLowering(llvm::Module &module, const std::string &path, Points points)
    : layout(module.getDataLayout()), points(points), module_(module) {
  const bool isWindows = llvm::Triple(module.getTargetTriple()).isOSWindows();
  unit.path = path;
  program.files.push_back({path});
  program.isBigEndian = layout.isBigEndian();
  program.pointerBits = layout.getPointerSizeInBits();
  program.longBits = isWindows ? 32 : std::max(program.pointerBits, 32U);
  if (const auto *size =
          llvm::mdconst::dyn_extract_or_null<llvm::ConstantInt>(module.getModuleFlag("wchar_size")))
    program.wcharBits = static_cast<std::uint32_t>(size->getLimitedValue(8) * 8);
  if (!llvm::is_contained({16U, 32U, 64U}, program.pointerBits))
    throw InputError(path + ": pointers must have 16, 32 or 64 bits");
}

Unit ModuleLowering::run() {
  for (const llvm::Function &function : module_)
    if (!function.isIntrinsic())
      declare(function);
  for (const llvm::GlobalVariable &variable : module_.globals())
    if (!variable.getName().starts_with("llvm."))
      declare(variable);
  for (const llvm::GlobalAlias &alias : module_.aliases())
    declare(alias);
  for (const llvm::GlobalVariable &variable : module_.globals())
    if (ids_.contains(&variable) && program.objects[ids_[&variable]].kind == ir::Object::Global)
      initialize(ids_[&variable], 0, variable.getInitializer());
  for (llvm::Function &function : module_)
    if (hasBody(function))
      lowerFunction(*this, function, functionOf(&function));
  unit.constructors = hooks("llvm.global_ctors");
  unit.destructors = hooks("llvm.global_dtors");
  for (const llvm::GlobalVariable &variable : module_.globals())
    if (ids_.contains(&variable))
      addSectionHooks(unit, variable.getSection(), ids_[&variable]);
  return std::move(unit);
}

std::uint64_t ModuleLowering::sizeOf(llvm::Type *type) const {
  return type->isSized() ? layout.getTypeAllocSize(type).getKnownMinValue() : 0;
}

ir::Type ModuleLowering::typeOf(llvm::Type *type) const {
  if (type->isIntegerTy())
    return intType(type->getIntegerBitWidth(), type->getIntegerBitWidth() > 1);
  if (type->isPointerTy())
    return exprs.pointerType();
  const auto bits = static_cast<std::uint32_t>(
      type->isSized() ? layout.getTypeStoreSizeInBits(type).getKnownMinValue() : 8);
  return {type->isFloatingPointTy() ? ir::Type::Float : ir::Type::Int, false, std::max(bits, 8U)};
}

void ModuleLowering::addLeaves(llvm::Type *type, std::uint64_t offset,
                               std::vector<Leaf> &leaves) const {
  if (leaves.size() > maxLeaves || type->isScalableTy())
    throw InputError(unit.path +
                     ": has a value in registers that is too large or of no fixed size");
  if (auto *record = dyn_cast<llvm::StructType>(type); record && record->isSized())
    for (unsigned i = 0; i < record->getNumElements(); ++i)
      addLeaves(record->getElementType(i),
                offset + layout.getStructLayout(record)->getElementOffset(i), leaves);
  else if (type->isArrayTy())
    for (std::uint64_t i = 0; sizeOf(type) != 0 && i < type->getArrayNumElements(); ++i)
      addLeaves(type->getArrayElementType(), offset + i * sizeOf(type->getArrayElementType()),
                leaves);
  else if (!type->isVoidTy())
    leaves.push_back({offset, typeOf(type)});
}

std::vector<Leaf> ModuleLowering::leavesOf(llvm::Type *type) const {
  std::vector<Leaf> leaves;
  addLeaves(type, 0, leaves);
  return leaves;
}

void ModuleLowering::exportSymbol(const llvm::GlobalValue &value, std::uint32_t id,
                                  std::uint32_t definition) {
  if (!value.hasLocalLinkage() && value.hasName())
    unit.symbols.push_back({linkName(value), isa<llvm::Function>(value.getAliaseeObject()),
                            strengthOf(value), id, definition});
}

void ModuleLowering::declare(const llvm::Function &function) {
  const llvm::DISubprogram *debug = function.getSubprogram();
  const std::string name = linkName(function);
  const FunctionId id = ids_[&function] =
      append(program.functions,
             {.name = name,
              .position = debug ? position(debug->getFile(), debug->getLine()) : ir::Position{0},
              .isExported = !function.hasLocalLinkage(),
              .isVariadic = function.isVarArg(),
              .neverReturns = function.doesNotReturn(),
              .returnsTwice = function.hasFnAttribute(llvm::Attribute::ReturnsTwice) ||
                              isKnownToReturnTwice(name),
              .writesNoMemory = function.onlyReadsMemory()});
  exportSymbol(function, id, id);
}

void ModuleLowering::declare(const llvm::GlobalVariable &variable) {
  const bool isFixed = variable.hasDefinitiveInitializer() || variable.hasCommonLinkage();
  ir::Object object{.kind = isFixed ? ir::Object::Global : ir::Object::External,
                    .name = variable.hasPrivateLinkage() ? "" : linkName(variable),
                    .position = {0},
                    .isConstant = variable.isConstant(),
                    .isExported = !variable.hasLocalLinkage()};
  if (const std::uint64_t size = sizeOf(variable.getValueType()); size || variable.hasInitializer())
    object.size = size;
  llvm::SmallVector<llvm::DIGlobalVariableExpression *, 1> descriptions;
  variable.getDebugInfo(descriptions);
  if (!descriptions.empty()) {
    const llvm::DIGlobalVariable *debug = descriptions[0]->getVariable();
    object.name = debug->getName().str();
    object.position = position(debug->getFile(), debug->getLine());
    object.cType = cType(debug->getType());
  }
  const ObjectId id = ids_[&variable] = append(program.objects, std::move(object));
  exportSymbol(variable, id, id);
}

void ModuleLowering::declare(const llvm::GlobalAlias &alias) {
  const auto *target =
      dyn_cast<llvm::GlobalObject>(alias.getAliasee()->stripPointerCastsAndAliases());
  if (!target || !ids_.contains(target) || alias.hasLocalLinkage() || !alias.hasName())
    return;
  const std::uint32_t definition = ids_.lookup(target);
  const std::uint32_t id = ids_[&alias] = isa<llvm::Function>(target)
                                              ? append(program.functions, {linkName(alias)})
                                              : append(program.objects, {ir::Object::External});
  exportSymbol(alias, id, definition);
}

FunctionId ModuleLowering::intrinsic(const ir::Function &description) {
  const auto [entry, isNew] = intrinsics_.try_emplace(description.name);
  if (isNew)
    entry->second = append(program.functions, description);
  return entry->second;
}

ExprId ModuleLowering::constantAddress(const llvm::Constant *value) {
  llvm::APInt offset(layout.getIndexTypeSizeInBits(value->getType()), 0);
  const llvm::Value *base = value->stripAndAccumulateConstantOffsets(layout, offset, true);
  const auto *global = dyn_cast<llvm::GlobalValue>(base);
  const auto *converted = dyn_cast<llvm::ConstantExpr>(base);
  ExprId start = none;
  if (global && ids_.contains(global)) {
    const std::uint32_t id = ids_.lookup(global);
    start =
        isa<llvm::Function>(global->getAliaseeObject()) ? exprs.function(id) : exprs.address(id);
    start = global->hasExternalWeakLinkage() ? exprs.orNull(start) : start;
  } else if (isa<llvm::ConstantPointerNull>(base)) {
    start = exprs.zero(exprs.pointerType());
  } else if (converted && converted->getOpcode() == llvm::Instruction::IntToPtr) {
    start = exprs.toPointer(scalarConstant(converted->getOperand(0)), false);
  }
  return start == none ? none : exprs.moved(start, offset.getSExtValue());
}

ExprId ModuleLowering::scalarConstant(const llvm::Constant *value) {
  const ir::Type type = typeOf(value->getType());
  const auto *integer = dyn_cast<llvm::ConstantInt>(value);
  const auto *real = dyn_cast<llvm::ConstantFP>(value);
  const auto *computed = dyn_cast<llvm::ConstantExpr>(value);
  if (value->isNullValue())
    return exprs.zero(type);
  if (integer && value->getType()->isIntegerTy() && integer->getValue().isSignedIntN(64))
    return exprs.constant(type, integer->getSExtValue());
  if (real && type.kind == ir::Type::Float && type.bits <= 64)
    return exprs.real(type, real->getValueAPF().convertToDouble());
  ExprId result = value->getType()->isPointerTy() ? constantAddress(value) : none;
  if (computed && computed->getOpcode() == llvm::Instruction::PtrToInt &&
      value->getType()->isIntegerTy())
    result = exprs.toInteger(scalarConstant(computed->getOperand(0)), type);
  if (result == none && (computed || isa<llvm::ConstantAggregate>(value)))
    for (const llvm::Use &operand : value->operands())
      if (!isa<llvm::ConstantData>(operand))
        result = exprs.unknown(type, result, scalarConstant(cast<llvm::Constant>(operand)));
  const bool isUsable = result != none && exprs.traits(result).depth < ir::maxExprDepth / 4;
  return isUsable ? result : exprs.unknown(type);
}

void ModuleLowering::initialize(ObjectId object, std::uint64_t offset,
                                const llvm::Constant *value) {
  llvm::Type *type = value->getType();
  // Clang leaves padding undefined, and the loader fills it with zeros.
  if (value->isNullValue() || isa<llvm::UndefValue>(value))
    return;
  if (auto *record = dyn_cast<llvm::StructType>(type)) {
    for (unsigned i = 0; i < record->getNumElements(); ++i)
      initialize(object, offset + layout.getStructLayout(record)->getElementOffset(i),
                 value->getAggregateElement(i));
  } else if (type->isArrayTy()) {
    for (unsigned i = 0; i < type->getArrayNumElements(); ++i)
      initialize(object, offset + i * sizeOf(type->getArrayElementType()),
                 value->getAggregateElement(i));
  } else {
    ExprId scalar = scalarConstant(value);
    if (const std::uint32_t bits = exprs.typeOf(scalar).bits; bits % 8 != 0)
      scalar = exprs.resize(scalar, intType((bits + 7) / 8 * 8, false), false);
    program.objects[object].initializers.push_back({offset, 1, scalar});
  }
}

std::vector<Hook> ModuleLowering::hooks(llvm::StringRef table) const {
  std::vector<Hook> found;
  const llvm::GlobalVariable *list = module_.getNamedGlobal(table);
  if (!list || !list->hasInitializer())
    return found;
  for (const llvm::Use &use : list->getInitializer()->operands()) {
    const auto *entry = cast<llvm::Constant>(use);
    const auto *priority = dyn_cast_or_null<llvm::ConstantInt>(entry->getAggregateElement(0U));
    const auto *function = dyn_cast_or_null<llvm::Function>(entry->getAggregateElement(1U));
    if (priority && function)
      found.push_back({static_cast<int>(priority->getLimitedValue(65535)), functionOf(function)});
  }
  return found;
}

} // namespace numan::frontend::bitcode
