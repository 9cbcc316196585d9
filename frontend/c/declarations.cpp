// What declarations say of the functions that have no body here.
#include "c/unit_lowering.h"

#include <clang/AST/Attr.h>
#include <clang/AST/DeclCXX.h>
#include <fmt/core.h>

namespace numan::frontend::c {

llvm::ArrayRef<AccessAttribute>
UnitLowering::accessAttributesOf(const clang::FunctionDecl *declaration) const {
  const auto found = notes.accessAttributes.find(declaration->getLocation().getRawEncoding());
  if (found == notes.accessAttributes.end())
    return {};
  return found->second;
}

ir::Prototype UnitLowering::prototypeOf(const clang::FunctionDecl *function) {
  const QualType result = function->getReturnType();
  if (!function->hasPrototype() || (isAggregate(result) && !types.scalarsOf(result)))
    return {};
  ir::Prototype prototype{.isGiven = true, .result = types.cType(result)};
  for (const clang::ParmVarDecl *parameter : function->parameters()) {
    QualType type = parameter->getType();
    if (isAggregate(type)) {
      const auto scalars = types.scalarsOf(type);
      if (scalars && scalars->size() != 1)
        return {};
      type = scalars ? scalars->front().type : ast.getPointerType(type.withConst());
    }
    prototype.parameters.push_back(
        {types.cType(type), type->isPointerType() && type->getPointeeType().isConstant(ast)});
  }
  for (const clang::FunctionDecl *declaration : function->redecls())
    for (const AccessAttribute &access : accessAttributesOf(declaration))
      if (access.pointer >= 1 && access.pointer <= prototype.parameters.size())
        prototype.parameters[access.pointer - 1].isReadOnly =
            access.isModeReadOnly || access.isModeNone;
  const auto *size = function->getAttr<clang::AllocSizeAttr>();
  prototype.returnsNewObject = size || function->hasAttr<clang::RestrictAttr>();
  prototype.returnsNonNull = function->hasAttr<clang::ReturnsNonNullAttr>();
  if (size)
    for (const clang::ParamIdx index : {size->getElemSizeParam(), size->getNumElemsParam()})
      if (index.isValid())
        prototype.sizeArguments.push_back(index.getASTIndex());
  return prototype;
}

void UnitLowering::readModel(const clang::StaticAssertDecl *declaration) {
  const auto *message = dyn_cast_or_null<clang::StringLiteral>(declaration->getMessage());
  llvm::StringRef text = message ? message->getBytes() : "";
  if (!text.consume_front("numan model: "))
    return;
  const ir::Position position = sources.outerPosition(declaration->getLocation());
  unit.models.push_back(
      {fmt::format("{}:{}", program.files[position.file].path, position.line), text.str() + ')'});
}

bool UnitLowering::isInterrupt(const clang::FunctionDecl *function) {
  return llvm::any_of(function->attrs(), [](const clang::Attr *attribute) {
    return isa<clang::ARMInterruptAttr, clang::AVRInterruptAttr, clang::AVRSignalAttr,
               clang::AnyX86InterruptAttr, clang::M68kInterruptAttr, clang::MSP430InterruptAttr,
               clang::MipsInterruptAttr, clang::RISCVInterruptAttr>(attribute);
  });
}

} // namespace numan::frontend::c
