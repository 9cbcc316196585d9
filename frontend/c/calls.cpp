// Calls, and the functions whose calls mean an assertion, an assumption or any value.
#include "c/function_lowering.h"
#include "cfg/known_functions.h"

#include <clang/Basic/TargetInfo.h>

#include <deque>

namespace numan::frontend::c {
namespace {

using clang::CallExpr;

bool mayBeWrittenThrough(const Expr *argument) {
  return argument->getType()->isPointerType() &&
         !isa<clang::StringLiteral>(argument->IgnoreParenImpCasts());
}

/// The member that Clang has wrapped in a transparent union, or else the argument itself.
const Expr *withoutTransparentUnion(const Expr *argument) {
  const auto *literal = dyn_cast<clang::CompoundLiteralExpr>(argument->IgnoreImpCasts());
  const auto *list = literal && transparentMember(literal->getType())
                         ? dyn_cast<clang::InitListExpr>(literal->getInitializer())
                         : nullptr;
  return list && list->getNumInits() == 1 && list->getInit(0)->getType()->isPointerType()
             ? list->getInit(0)
             : argument;
}

} // namespace

/// A struct that is merely named, or pointed to, is only found here: it is read at the call.
Lvalue FunctionLowering::structArgument(const Expr *argument, bool isLast) {
  unit_.unit.passesAggregates = true;
  Lvalue source = aggregate(argument);
  const auto *conversion = dyn_cast<clang::ImplicitCastExpr>(argument);
  const bool isTemporary = isa<CallExpr>(argument->IgnoreParens());
  if (isLast || isTemporary ||
      (conversion && conversion->getCastKind() == clang::CK_LValueToRValue))
    return source;
  const Lvalue own = newObject(plain(argument->getType()), argument->getBeginLoc());
  copy(own, source);
  return own;
}

ir::Call FunctionLowering::evaluateCall(const CallExpr *expr, ExprId resultAddress) {
  const clang::FunctionDecl *direct = expr->getDirectCallee();
  const Held callee(builder_,
                    direct ? exprs_.function(unit_.functionOf(direct)) : value(expr->getCallee()));
  const unsigned count = expr->getNumArgs();
  const bool isBackward = ast_.getTargetInfo().getCXXABI().areArgsDestroyedLeftToRightInCallee();
  // The value of a scalar, or the address of a struct.
  std::vector<std::optional<Held>> evaluated(count);
  std::vector<Lvalue> places(count);
  for (unsigned turn = 0; turn < count; ++turn) {
    const unsigned index = isBackward ? count - 1 - turn : turn;
    const Expr *argument = withoutTransparentUnion(expr->getArg(index));
    const QualType type = argument->getType();
    if (isAggregate(type))
      places[index] = structArgument(argument, turn + 1 == count);
    evaluated[index].emplace(builder_, isAggregate(type) ? places[index].address : value(argument));
    if (type->isPointerType() && !type->isFunctionPointerType())
      places[index].site = newSite(ir::Site::Argument, argument, argument);
  }

  ir::Call call;
  std::deque<Held> arguments;
  const auto pass = [&](ExprId argument, SiteId site = none) {
    arguments.emplace_back(builder_, argument);
    call.argumentSites.push_back(site);
  };
  if (resultAddress != none)
    pass(resultAddress);
  for (unsigned index = 0; index < count; ++index) {
    Lvalue &source = places[index];
    const ExprId given = source.address = evaluated[index]->take();
    if (source.type.isNull()) {
      if (given != none)
        pass(given, source.site);
    } else if (const auto fields = types_.scalarsOf(source.type)) {
      source.address = builder_.repeatable(given);
      for (const ScalarField &field : *fields)
        pass(read(partOf(source, field)));
    } else {
      const Lvalue own = newObject(plain(source.type), expr->getArg(index)->getBeginLoc());
      copy(own, source);
      pass(own.address);
    }
  }
  call.callee = *callee;
  for (const Held &argument : arguments)
    call.arguments.push_back(*argument);
  return call;
}

void FunctionLowering::finishCall(const CallExpr *expr, ir::Call call) {
  call.site = newSite(ir::Site::Call, expr, expr->getCallee());
  builder_.call(std::move(call));
  if (const clang::FunctionDecl *direct = expr->getDirectCallee(); direct && direct->isNoReturn())
    builder_.stop();
}

ExprId FunctionLowering::callValue(const CallExpr *expr) {
  const bool isVoid = expr->getType()->isVoidType();
  if (expr->getDirectCallee()) {
    std::optional<ExprId> result = specialCall(expr);
    if (!result && expr->getBuiltinCallee())
      result = builtinCall(expr);
    if (result)
      return *result != none || isVoid ? *result
                                       : exprs_.unknown(types_.valueType(expr->getType()));
  }
  ir::Call call = evaluateCall(expr);
  if (!isVoid)
    call.results.push_back(builder_.temporary(types_.valueType(expr->getType())));
  const ExprId result = isVoid ? none : exprs_.variable(call.results[0]);
  finishCall(expr, std::move(call));
  return result;
}

Lvalue FunctionLowering::aggregateCall(const CallExpr *expr) {
  unit_.unit.passesAggregates = true;
  const Lvalue result = newObject(plain(expr->getType()), expr->getBeginLoc());
  const clang::FunctionDecl *direct = expr->getDirectCallee();
  if (direct && specialFunction(direct->getName(), direct->hasBody()) == Special::Nondet) {
    forget(result);
    return result;
  }
  const auto fields = types_.scalarsOf(expr->getType());
  ir::Call call = evaluateCall(expr, fields ? none : result.address);
  if (fields)
    for (const ScalarField &field : *fields)
      call.results.push_back(builder_.temporary(types_.valueType(field.type)));
  const std::vector<VarId> scalars = call.results;
  finishCall(expr, std::move(call));
  for (std::size_t i = 0; i < scalars.size(); ++i)
    write(partOf(result, (*fields)[i]), exprs_.variable(scalars[i]));
  return result;
}

/// Nothing if the callee is an ordinary function. A result of none stands for any value.
std::optional<ExprId> FunctionLowering::specialCall(const CallExpr *expr) {
  const clang::FunctionDecl *callee = expr->getDirectCallee();
  const Special kind = specialFunction(callee->getName(), callee->hasBody());
  const Expr *last = expr->getNumArgs() > 0 ? expr->getArg(expr->getNumArgs() - 1) : nullptr;
  const bool hasCondition = expr->getNumArgs() == 1 && last->getType()->isScalarType();
  if (kind == Special::Nondet && llvm::any_of(expr->arguments(), mayBeWrittenThrough))
    return std::nullopt;
  if (kind == Special::Assert && hasCondition) {
    assertThat(last, false, expr);
  } else if ((kind == Special::Assume || kind == Special::StatedAssume) && hasCondition) {
    if (callee->getBuiltinID() && last->HasSideEffects(ast_))
      return none; // Clang neither evaluates nor assumes it.
    if (kind == Special::StatedAssume)
      unit_.assume(expr->getBeginLoc(), "'" + unit_.sources.text(last) + "' is assumed to hold");
    deliverTruth(last, false, [&](ExprId holds) { builder_.assume(holds); });
  } else if (kind == Special::Length && last && last->getType()->isPointerType()) {
    const ExprId count = elementsLeft(value(last), last->getType()->getPointeeType());
    return exprs_.resize(count, types_.valueType(expr->getType()), true);
  } else if (kind == Special::Nondet || kind == Special::Error || kind == Special::AssertFailure) {
    for (const Expr *argument : expr->arguments())
      if (!isa<clang::StringLiteral, clang::PredefinedExpr>(argument->IgnoreParenImpCasts()))
        discard(argument);
    if (kind != Special::Nondet)
      builder_.check(exprs_.boolean(false), newSite(ir::Site::Assertion, expr));
  } else {
    return std::nullopt;
  }
  return none;
}

void FunctionLowering::callCleanup(const clang::VarDecl *variable) {
  ir::Site site{ir::Site::Call, unit_.sources.position(variable->getLocation()), 0, id_,
                variable->getNameAsString()};
  builder_.call({.callee = exprs_.function(unit_.functionOf(UnitLowering::cleanupOf(variable))),
                 .arguments = {locals_[variable].address},
                 .site = append(program_.sites, std::move(site))});
}

} // namespace numan::frontend::c
