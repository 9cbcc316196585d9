// The preconditions that a function's declarations state.
#include "c/function_lowering.h"

#include <clang/AST/Attr.h>
#include <fmt/core.h>

namespace numan::frontend::c {

using clang::ParmVarDecl;

/// Reads one declaration. It lowers conditions apart from the function's body, over its parameters.
class ContractReader {
public:
  ContractReader(FunctionLowering &owner, const clang::FunctionDecl *declaration)
      : owner_(owner), declaration_(declaration), lowering_(owner.unit_, owner.id_),
        exprs_(owner.exprs_) {
    lowering_.isContract_ = true;
    for (const ParmVarDecl *parameter : declaration->parameters())
      if (const VarId variable = variableOf(parameter); variable != none)
        lowering_.locals_[parameter] = {parameter->getType(), variable};
  }

  void read() {
    for (const ParmVarDecl *parameter : declaration_->parameters())
      if (isPointer(parameter)) {
        readArrayLength(parameter);
        if (isNonNull(parameter))
          add({exprs_.truth(valueOf(parameter)), argumentOf(parameter), true,
               nameOf(parameter) + " != NULL"});
      }
    readAccesses();
    for (const auto *attribute : declaration_->specific_attrs<clang::DiagnoseIfAttr>())
      if (!attribute->isInherited() && attribute->getMessage().starts_with("numan: "))
        readRequirement(attribute->getCond());
  }

  void readAccesses() {
    for (const AccessAttribute &access : owner_.unit_.accessAttributesOf(declaration_))
      readAccess(access);
  }

private:
  std::uint32_t argumentOf(const ParmVarDecl *parameter) const {
    return owner_.firstParameters_[parameter->getFunctionScopeIndex()];
  }

  /// None for a struct, and where an old-style definition disagrees with this declaration.
  VarId variableOf(const ParmVarDecl *parameter) const {
    if (parameter->getFunctionScopeIndex() >= owner_.firstParameters_.size() ||
        !isTracked(parameter->getType()))
      return none;
    const VarId variable = owner_.function().parameters[argumentOf(parameter)];
    return haveSameShape(owner_.program_.variables[variable].type,
                         owner_.types_.valueType(parameter->getType()))
               ? variable
               : none;
  }

  ExprId valueOf(const ParmVarDecl *parameter) { return exprs_.variable(variableOf(parameter)); }
  bool isPointer(const ParmVarDecl *parameter) const {
    return parameter->getType()->isPointerType() && variableOf(parameter) != none;
  }
  static std::string nameOf(const ParmVarDecl *parameter) {
    return parameter->getName().empty()
               ? fmt::format("arg{}", parameter->getFunctionScopeIndex() + 1)
               : parameter->getNameAsString();
  }

  bool isNonNull(const ParmVarDecl *parameter) const {
    const auto covers = [&](const clang::NonNullAttr *attribute) {
      return !attribute->isInherited() && !attribute->isImplicit() &&
             attribute->isNonNull(parameter->getFunctionScopeIndex());
    };
    return parameter->hasAttr<clang::NonNullAttr>() ||
           llvm::any_of(declaration_->specific_attrs<clang::NonNullAttr>(), covers);
  }

  void add(ir::Precondition precondition) {
    const ir::Program &program = owner_.program_;
    if (!lowering_.builder_.isEmpty() || exprs_.traits(precondition.condition).isArbitrary)
      return owner_.unit_.assume(
          declaration_->getLocation(),
          fmt::format("the contract '{}' is left out: it, or one before it, is more than a "
                      "formula over scalars",
                      precondition.text));
    const std::string meaning = printExpr(program, precondition.condition);
    std::vector<ir::Precondition> &stated = owner_.function().preconditions;
    if (llvm::none_of(stated, [&](const ir::Precondition &other) {
          return printExpr(program, other.condition) == meaning;
        }))
      stated.push_back(std::move(precondition));
  }

  /// `count <= len(parameter)`. Rows of variable length are counted by their elements, so that
  /// the divisor is constant.
  ir::Precondition hasRoom(const ParmVarDecl *parameter, ExprId count, QualType countType,
                           const std::string &countText) {
    QualType element = parameter->getType()->getPointeeType();
    lowering_.evaluateSizes(element);
    while (const auto *row = owner_.ast_.getAsVariableArrayType(element)) {
      count = lowering_.builder_.shallow(exprs_.binary(Op::Mul, count, lowering_.lengthOf(row)));
      element = row->getElementType();
    }
    const ir::Type type = owner_.types_.valueType(countType);
    const Op atMost = type.isSigned || type.bits < owner_.program_.pointerBits ? Op::SLe : Op::ULe;
    return {exprs_.compare(atMost, count, lowering_.elementsLeft(valueOf(parameter), element)),
            argumentOf(parameter), false,
            fmt::format("{} <= len({})", countText, nameOf(parameter))};
  }

  /// `int a[n]` and `int a[static 8]`. A plain `int a[8]` is too often a mere hint.
  void readArrayLength(const ParmVarDecl *parameter) {
    const clang::ArrayType *array = owner_.ast_.getAsArrayType(parameter->getOriginalType());
    const auto *fixed = dyn_cast_or_null<clang::ConstantArrayType>(array);
    const auto *variable = dyn_cast_or_null<clang::VariableArrayType>(array);
    const Expr *length = variable ? variable->getSizeExpr() : nullptr;
    const auto constant = length ? length->getIntegerConstantExpr(owner_.ast_) : std::nullopt;
    if (length && !constant) {
      lowering_.evaluateSizes(parameter->getOriginalType());
      add(hasRoom(parameter, lowering_.lengthOf(array), length->getType(),
                  owner_.unit_.sources.text(length)));
    } else if ((fixed || constant) &&
               array->getSizeModifier() == clang::ArraySizeModifier::Static) {
      const std::uint64_t count = fixed ? fixed->getZExtSize() : constant->getLimitedValue();
      add(hasRoom(parameter, exprs_.offsetConstant(count), owner_.ast_.IntTy,
                  std::to_string(count)));
    }
  }

  const ParmVarDecl *numbered(unsigned number) const {
    return number >= 1 && number <= declaration_->getNumParams()
               ? declaration_->getParamDecl(number - 1)
               : nullptr;
  }

  void readAccess(const AccessAttribute &access) {
    const ParmVarDecl *pointer = numbered(access.pointer), *size = numbered(access.size);
    if (!pointer || !isPointer(pointer))
      return;
    if (size && size->getType()->isIntegerType() && variableOf(size) != none) {
      add(hasRoom(pointer, lowering_.asOffset(valueOf(size), size->getType()), size->getType(),
                  nameOf(size)));
    } else if (access.size == 0 && !access.isModeNone) {
      ir::Precondition one = hasRoom(pointer, exprs_.offsetConstant(1), owner_.ast_.IntTy, "1");
      if (!isNonNull(pointer)) {
        const ExprId isNull = exprs_.negation(exprs_.truth(valueOf(pointer)));
        one.condition = exprs_.binary(Op::Or, isNull, one.condition);
        one.text = fmt::format("{} == NULL || {}", nameOf(pointer), one.text);
      }
      add(std::move(one));
    }
  }

  /// numan_requires(condition) is `!sizeof(!(condition))`, which Clang takes for a constant.
  void readRequirement(const Expr *wrapped) {
    const auto negated = [](const Expr *expr) {
      const auto *unary = dyn_cast<clang::UnaryOperator>(expr->IgnoreParenImpCasts());
      return unary ? unary->getSubExpr() : nullptr;
    };
    const Expr *inner = negated(wrapped);
    const auto *size =
        inner ? dyn_cast<clang::UnaryExprOrTypeTraitExpr>(inner->IgnoreParenImpCasts()) : nullptr;
    if (size && !size->isArgumentType())
      if (const Expr *condition = negated(size->getArgumentExpr()))
        readCondition(condition);
  }

  void readCondition(const Expr *condition) {
    const auto *both = dyn_cast<clang::BinaryOperator>(condition->IgnoreParenImpCasts());
    if (both && both->getOpcode() == clang::BO_LAnd) {
      readCondition(both->getLHS());
      return readCondition(both->getRHS());
    }
    ir::Precondition stated{exprs_.truth(lowering_.value(condition)), none, false,
                            owner_.unit_.sources.text(condition)};
    for (std::size_t at; (at = stated.text.find("numan_len")) != std::string::npos;)
      stated.text.erase(at, std::string_view("numan_").size());
    for (const ParmVarDecl *parameter : llvm::reverse(declaration_->parameters()))
      if (isPointer(parameter) && exprs_.mentions(stated.condition, variableOf(parameter))) {
        stated.argument = argumentOf(parameter);
        const ir::Expr test = exprs_[stated.condition];
        stated.isNullCheck = test.op == Op::Ne && exprs_[test.operands[0]].op == Op::Var &&
                             exprs_.constantOf(test.operands[1]) == 0;
      }
    add(std::move(stated));
  }

  FunctionLowering &owner_;
  const clang::FunctionDecl *declaration_;
  FunctionLowering lowering_;
  Expressions &exprs_;
};

void FunctionLowering::readContract(const clang::FunctionDecl *declaration) {
  for (const clang::FunctionDecl *other : declaration->redecls())
    if (other->isImplicit())
      continue;
    else if (!unit_.sources.isInSystemHeader(other->getLocation()))
      ContractReader(*this, other).read();
    else if (!unit_.accessAttributesOf(other).empty() && !declaration->getBuiltinID())
      ContractReader(*this, other).readAccesses();
}

ExprId FunctionLowering::elementsLeft(ExprId pointer, QualType element) {
  const ExprId bytes = exprs_.unary(Op::BytesLeft, exprs_.offsetType(), pointer);
  const ExprId size = sizeOf(element);
  return exprs_.constantOf(size) == 0 ? bytes : exprs_.binary(Op::SDiv, bytes, size);
}

} // namespace numan::frontend::c
