#include "c/unit_lowering.h"

#include "c/function_lowering.h"
#include "cfg/known_functions.h"
#include "cfg/section_hooks.h"
#include "input/text_file.h"

#include <clang/AST/Attr.h>
#include <clang/AST/DeclCXX.h>
#include <clang/Basic/Builtins.h>
#include <clang/Basic/TargetInfo.h>

namespace numan::frontend::c {
namespace {

using clang::FunctionDecl;
using clang::VarDecl;

const VarDecl *definitionOf(const VarDecl *variable) {
  if (const VarDecl *definition = variable->getDefinition())
    return definition;
  for (const VarDecl *declaration : variable->redecls())
    if (const VarDecl *tentative = declaration->getActingDefinition())
      return tentative;
  return nullptr;
}

bool isRetained(const VarDecl *variable) {
  return variable->hasAttr<clang::SectionAttr>() || variable->hasAttr<clang::UsedAttr>();
}

} // namespace

Unit lower(clang::ASTContext &ast, const InputFile &file, const SourceNotes &notes, Points points) {
  return UnitLowering(ast, file, notes, points).run();
}

UnitLowering::UnitLowering(clang::ASTContext &ast, const InputFile &file, const SourceNotes &notes,
                           Points points)
    : ast(ast), notes(notes), points(points), sources(ast, program, file.directory) {
  const clang::TargetInfo &target = ast.getTargetInfo();
  unit.path = resolvePath(file.directory, file.path);
  program.isBigEndian = target.isBigEndian();
  program.pointerBits = static_cast<std::uint32_t>(ast.getTypeSize(ast.VoidPtrTy));
  program.longBits = target.getLongWidth();
  program.wcharBits = target.getWCharWidth();
  program.isBareMetal = target.getTriple().isOSUnknown() && !target.getTriple().isWasm();
}

Unit UnitLowering::run() {
  for (const clang::Decl *declaration : ast.getTranslationUnitDecl()->decls()) {
    const auto *function = dyn_cast<FunctionDecl>(declaration);
    const auto *variable = dyn_cast<VarDecl>(declaration);
    if (function && isRoot(function))
      functionOf(function);
    else if (variable && (variable->isExternallyVisible() || isRetained(variable)) &&
             definitionOf(variable))
      objectOf(variable);
    else if (const auto *assembly = dyn_cast<clang::FileScopeAsmDecl>(declaration))
      assume(assembly->getAsmLoc(), "assembly outside functions is assumed to run no code");
    else if (const auto *assertion = dyn_cast<clang::StaticAssertDecl>(declaration))
      readModel(assertion);
  }
  for (; !pending_.empty(); pending_.pop_front()) {
    if (const auto *variable = dyn_cast<VarDecl>(pending_.front())) {
      appendPieces(objectOf(variable), piecesOf(types, variable->getInit(), variable->getType()));
      if (const auto *section = variable->getAttr<clang::SectionAttr>())
        addSectionHooks(unit, section->getName(), objectOf(variable));
      continue;
    }
    const auto *function = cast<FunctionDecl>(pending_.front());
    FunctionLowering(*this, functionOf(function)).lower(function, usableDefinition(function));
  }
  return std::move(unit);
}

/// The user's functions are lowered even if nothing calls them, so that their checks are listed.
bool UnitLowering::isRoot(const FunctionDecl *function) const {
  if (function->hasAttr<clang::AliasAttr>() || function->hasAttr<clang::IFuncAttr>())
    return true;
  if (!function->doesThisDeclarationHaveABody() ||
      specialFunction(function->getNameAsString(), true) != Special::None)
    return false;
  if (ast.GetGVALinkageForFunction(function) == clang::GVA_StrongExternal ||
      isInterrupt(function) || function->hasAttr<clang::ConstructorAttr>() ||
      function->hasAttr<clang::DestructorAttr>())
    return true;
  return !sources.isInSystemHeader(function->getLocation()) &&
         (!function->isInlined() || sources.isInMainFile(function->getLocation()));
}

/// A system header's inline copy of a library function is passed over for the function itself.
const FunctionDecl *UnitLowering::usableDefinition(const FunctionDecl *function) const {
  const FunctionDecl *definition = nullptr;
  if (!function->hasBody(definition))
    return nullptr;
  const bool isCopy = ast.GetGVALinkageForFunction(definition) == clang::GVA_AvailableExternally;
  return isCopy && sources.isInSystemHeader(definition->getLocation()) ? nullptr : definition;
}

std::string UnitLowering::functionName(const FunctionDecl *function) const {
  const std::string name = function->getNameAsString();
  llvm::StringRef standard = name;
  if (const unsigned builtin = function->getBuiltinID())
    if (standard.consume_back("_inline") || standard.ends_with("jmp") ||
        ast.BuiltinInfo.isLibFunction(builtin))
      standard.consume_front("__builtin_");
  return usableDefinition(function) ? name : plainLibraryName(standard);
}

ir::Function UnitLowering::describe(const FunctionDecl *function) {
  const FunctionDecl *definition = usableDefinition(function);
  const clang::SourceLocation location = (definition ? definition : function)->getLocation();
  const std::string name = functionName(function);
  return {.name = name,
          .position = sources.position(location),
          .isExported = function->isExternallyVisible(),
          .isVariadic = function->isVariadic(),
          .neverReturns = function->isNoReturn(),
          .returnsTwice = function->hasAttr<clang::ReturnsTwiceAttr>() ||
                          (!definition && isKnownToReturnTwice(name)),
          .writesNoMemory =
              function->hasAttr<clang::ConstAttr>() || function->hasAttr<clang::PureAttr>(),
          .isInSystemHeader = sources.isInSystemHeader(location),
          .isInterrupt = definition && isInterrupt(function),
          .prototype = definition ? ir::Prototype() : prototypeOf(function)};
}

void UnitLowering::addHooks(const FunctionDecl *definition, FunctionId id) {
  if (const auto *attribute = definition->getAttr<clang::ConstructorAttr>())
    unit.constructors.push_back({attribute->getPriority(), id});
  if (const auto *attribute = definition->getAttr<clang::DestructorAttr>())
    unit.destructors.push_back({attribute->getPriority(), id});
}

const clang::ValueDecl *UnitLowering::aliasTarget(const clang::ValueDecl *declaration) const {
  // A chain of aliases is short, unless it is a cycle.
  const clang::ValueDecl *target = declaration;
  for (int step = 0; step < 16; ++step) {
    const auto *alias = target->getMostRecentDecl()->getAttr<clang::AliasAttr>();
    if (!alias)
      return target == declaration ? nullptr : target;
    const auto found = ast.getTranslationUnitDecl()->lookup(&ast.Idents.get(alias->getAliasee()));
    target = found.find_first<clang::DeclaratorDecl>();
    if (!target || target->getKind() != declaration->getKind())
      break;
  }
  return nullptr;
}

const FunctionDecl *UnitLowering::resolverOf(const FunctionDecl *function) const {
  for (const FunctionDecl *declaration : function->redecls())
    if (const auto *attribute = declaration->getAttr<clang::IFuncAttr>())
      return ast.getTranslationUnitDecl()
          ->lookup(&ast.Idents.get(attribute->getResolver()))
          .find_first<FunctionDecl>();
  return nullptr;
}

std::uint32_t UnitLowering::idOf(const clang::ValueDecl *declaration) {
  const auto *function = dyn_cast<FunctionDecl>(declaration);
  return function ? functionOf(function) : objectOf(cast<VarDecl>(declaration));
}

void UnitLowering::exportSymbol(const clang::ValueDecl *declaration, Symbol symbol) {
  if (!declaration->isExternallyVisible())
    return;
  const auto *label = declaration->getAttr<clang::AsmLabelAttr>();
  if (label && !sources.isInSystemHeader(label->getLocation()))
    symbol.name = label->getLabel().str();
  symbol.definition = symbol.id;
  if (const clang::ValueDecl *target = aliasTarget(declaration)) {
    symbol.definition = idOf(target);
    symbol.strength = Symbol::Strong;
  }
  if (symbol.strength > Symbol::Weak && declaration->isWeak())
    symbol.strength = Symbol::Weak;
  unit.symbols.push_back(std::move(symbol));
}

FunctionId UnitLowering::functionOf(const FunctionDecl *declaration) {
  const FunctionDecl *function = declaration->getMostRecentDecl();
  if (const auto known = ids_.find(function); known != ids_.end())
    return known->second;
  if (const auto *target = aliasTarget(function); target && !function->isExternallyVisible())
    return idOf(target);
  const FunctionId id = ids_[function] = append(program.functions, describe(function));
  Symbol symbol{program.functions[id].name, true, Symbol::Declared, id};
  if (const FunctionDecl *definition = usableDefinition(function)) {
    const bool isCopy = ast.GetGVALinkageForFunction(definition) == clang::GVA_AvailableExternally;
    symbol.strength = isCopy ? Symbol::Inline : Symbol::Strong;
    addHooks(definition, id);
  } else if (resolverOf(function)) {
    symbol.strength = Symbol::Strong;
  }
  exportSymbol(function, std::move(symbol));
  pending_.push_back(function);
  return id;
}

ObjectId UnitLowering::objectOf(const VarDecl *declaration) {
  const VarDecl *latest = declaration->getMostRecentDecl();
  if (const auto known = ids_.find(latest); known != ids_.end())
    return known->second;
  if (const auto *target = aliasTarget(latest); target && !latest->isExternallyVisible())
    return idOf(target);
  const VarDecl *definition = definitionOf(latest);
  const VarDecl *best = definition ? definition : latest;
  const QualType type = best->getType();
  const bool isFixed =
      definition && !latest->isWeak() && latest->getStorageClass() != clang::SC_Register;
  ir::Object object{.kind = isFixed ? ir::Object::Global : ir::Object::External,
                    .name = best->getNameAsString(),
                    .position = sources.position(best->getLocation()),
                    .cType = types.cType(type),
                    .isConstant = type.isConstant(ast) && !isVolatile(type),
                    .isExported = latest->isExternallyVisible(),
                    .isVolatile = isVolatile(ast.getBaseElementType(type)),
                    .isRetained = isRetained(latest)};
  const clang::RecordDecl *record = type->getAsRecordDecl();
  if (definition || !(type->isIncompleteType() || (record && record->hasFlexibleArrayMember())))
    object.size = types.sizeOf(type);
  if (best->hasInit() && best->hasFlexibleArrayInit(ast))
    object.size += best->getFlexibleArrayInitChars(ast).getQuantity();
  const ObjectId id = ids_[latest] = append(program.objects, std::move(object));
  const Symbol::Strength defined = best->hasInit() ? Symbol::Strong : Symbol::Common;
  exportSymbol(latest,
               {best->getNameAsString(), false, definition ? defined : Symbol::Declared, id});
  if (isFixed && best->hasInit())
    pending_.push_back(best);
  return id;
}

ExprId UnitLowering::addressOf(const clang::ValueDecl *declaration) {
  const auto *function = dyn_cast<FunctionDecl>(declaration);
  const std::uint32_t id = idOf(declaration);
  const ExprId address = function ? exprs.function(id) : exprs.address(id);
  const bool isDefined =
      function ? function->isDefined() : definitionOf(cast<VarDecl>(declaration)) != nullptr;
  const bool mayBeAbsent =
      (declaration->isWeak() && !isDefined) || declaration->hasAttr<clang::WeakRefAttr>();
  return mayBeAbsent ? exprs.orNull(address) : address;
}

FunctionId UnitLowering::intrinsic(const std::string &name) {
  const auto [entry, isNew] = intrinsics_.try_emplace(name);
  if (isNew)
    entry->second = append(program.functions, {.name = name, .isInSystemHeader = true});
  return entry->second;
}

void UnitLowering::noteNamedAccess(ExprId address, const clang::Expr *lvalue, FunctionId function) {
  const VarDecl *variable = enclosingVariable(lvalue);
  if (!variable || !variable->hasGlobalStorage())
    return;
  variable = variable->getMostRecentDecl();
  const bool isSettled =
      !variable->isExternallyVisible() || (variable->getAnyInitializer() && !variable->isWeak());
  if (isSettled && !aliasTarget(variable))
    return;
  while (exprs[address].op == Op::PtrAdd)
    address = exprs[address].operands[0];
  ir::Site site = sources.site(ir::Site::Access, lvalue);
  site.function = function;
  site.subject = variable->getNameAsString();
  unit.namedAccesses[address] = {types.sizeOf(variable->getType()), std::move(site)};
}

void UnitLowering::assume(clang::SourceLocation where, std::string message) {
  program.assumptions.push_back({sources.position(where), std::move(message)});
}

const FunctionDecl *UnitLowering::cleanupOf(const VarDecl *variable) {
  const auto *attribute = variable->getAttr<clang::CleanupAttr>();
  return attribute ? attribute->getFunctionDecl() : nullptr;
}

} // namespace numan::frontend::c
