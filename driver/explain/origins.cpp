#include "explain/origins.h"

#include "report/collect.h"
#include "report/wording.h"
#include "support/text.h"

#include <fmt/format.h>

#include <algorithm>
#include <ranges>

namespace numan::driver {
namespace {

using fixpoint::Failure;

/// A bound that is missed by more elements than this is more likely not known at all.
constexpr ir::Int128 maxNearMiss = 4;

std::set<std::string> bodilessIn(const fixpoint::Results &results) {
  std::set<std::string> names;
  for (const fixpoint::Assumption &assumption : results.assumptions)
    if (assumption.kind == fixpoint::Assumption::NoBody ||
        assumption.kind == fixpoint::Assumption::StaysInBounds)
      names.insert(assumption.name);
  return names;
}

bool isFromOutside(const Root &root) { return root.kind <= Root::Volatile; }

/// By how many elements an access may leave its object, if only at one end. Negative at the start.
ir::Int128 missOf(const Failure &failure, bool isCall) {
  const bool isIndex = failure.kind == Failure::Index;
  if (!isIndex && failure.kind != Failure::Overrun && failure.kind != Failure::MemberOverrun)
    return 0;
  const ir::Int128 length = isIndex ? 1 : failure.length.hi;
  const ir::Int128 unit = isCall ? 1 : std::max<ir::Int128>(length, 1);
  const ir::Int128 byRanges = failure.offset.hi + length - failure.size.lo;
  if (failure.offset.lo < 0)
    return byRanges <= 0 ? (failure.offset.lo - unit + 1) / unit : 0;
  // The least size of an object of many sizes says nothing, unless relations tie the access to it.
  if (failure.size.lo != failure.size.hi && failure.excess >= byRanges)
    return 0;
  const bool isByRanges = failure.excess == 0 && failure.size.lo == failure.size.hi;
  return ((isByRanges ? byRanges : failure.excess) + unit - 1) / unit;
}

/// Empty where no fact about numbers would help.
std::string assumeAdvice(const Goal &goal, std::string_view where) {
  if (goal.lacksObject)
    return "";
  if (goal.condition.empty())
    return fmt::format("state what holds with numan_assume(), {}", where);
  return fmt::format("test it {}, or state it with numan_assume({})", where, goal.condition);
}

} // namespace

OriginFinder::OriginFinder(const CodeIndex &code, const fixpoint::Results &results)
    : code_(code), program_(code.program), dependences_(code, bodilessIn(results)) {
  for (const fixpoint::Fallback &fallback : results.fallbacks)
    if (fallback.kind == fixpoint::Fallback::WorkSpent)
      overBudget_.insert(fallback.name);
}

/// Where the object has one size, the offset is in doubt before the pointer is.
std::vector<Dependences::Start> OriginFinder::startsOf(const Check &check, const Failure &failure,
                                                       const Goal &goal) const {
  const Operation &operation = code_.operations[check.site];
  std::vector<Dependences::Start> starts;
  const auto add = [&](ir::ExprId expr) { starts.push_back({expr, operation.spot}); };
  if (goal.index != ir::none)
    return {{goal.index, operation.spot}};
  if (operation.arithmetic != ir::none)
    add(check.kind == CheckKind::DivZero ? program_.exprs[operation.arithmetic].operands[1]
                                         : operation.arithmetic);
  for (const Spot &spot : operation.assertions) {
    starts.push_back({code_.statementAt(spot).value, spot});
    if (program_.exprs[starts.back().expr].op == ir::Op::Constant)
      for (const ir::BlockId block : code_.predecessors[spot.function][spot.block]) {
        const Spot test = code_.endOf(spot.function, block);
        starts.push_back({code_.blockAt(test).terminator.value, test});
      }
  }
  if (operation.pointer == ir::none) {
    if (operation.call)
      add(operation.call->callee);
    return starts;
  }
  const Address address = addressOf(program_, operation.pointer);
  const bool isAboutPointer = check.kind != CheckKind::Bounds ||
                              failure.kind == Failure::UnknownObject ||
                              failure.kind == Failure::Garbage;
  if (isAboutPointer || failure.size.lo != failure.size.hi)
    add(address.base);
  if (isAboutPointer)
    return starts;
  for (const Address::Term &term : address.terms)
    add(term.index);
  if (operation.call)
    for (const ir::ExprId argument : operation.call->arguments)
      if (program_.exprs[argument].type.kind == ir::Type::Int)
        add(argument);
  add(address.base);
  if (operation.call)
    for (const ir::ExprId argument : operation.call->arguments | std::views::reverse)
      add(argument);
  return starts;
}

Origin OriginFinder::fromRoot(const Root &root, const Goal &goal) const {
  Origin origin{.place = placeOf(program_, root.position), .urgency = Origin::lostValue};
  const std::string name = '\'' + root.name + '\'';
  const auto unknown = [&](const std::string &what) {
    return root.isCalled     ? "a call through " + what + " may give any value"
           : root.isContents ? "nothing bounds what is read from " + what
           : root.isPointer  ? "the size of what " + what + " points to is not known"
                             : "nothing bounds " + what;
  };
  switch (root.kind) {
  case Root::Input:
  case Root::CommandLine:
  case Root::Volatile:
    origin.message =
        fmt::format("{} is {}",
                    root.kind == Root::Input      ? "the input from " + name
                    : root.kind == Root::Volatile ? "the volatile " + name
                                                  : "the command line",
                    root.isTested ? "not tested enough to prove its uses" : "used without a test");
    origin.advice = goal.condition.empty() || goal.condition.find("numan_") != std::string::npos
                        ? "test the value, or its length, before it is used"
                        : "add a test such as " + goal.condition;
    origin.urgency = root.isTested ? Origin::testedInput : Origin::uncheckedInput;
    break;
  case Root::Bodiless:
    origin.message = name + " has no body, so it may give any value";
    origin.advice = "add the file that defines it, or write a model: a body that states its "
                    "results with numan_assume()";
    break;
  case Root::Allocation:
    origin.message =
        fmt::format("the block from {} in '{}' is not known to be large enough", name, root.scope);
    origin.advice = assumeAdvice(goal, "where the block is used");
    break;
  case Root::Parameter:
    origin.message = unknown("the parameter " + name);
    origin.advice = "state what callers must pass with numan_requires(), after the parameters";
    break;
  case Root::Field:
    origin.message = unknown("the field " + name);
    if (root.isPointer && !root.isLink)
      origin.advice = "name the field that holds its length with __attribute__((counted_by))";
    else
      origin.advice = assumeAdvice(goal, "where the field is read");
    break;
  case Root::Object:
    origin.message = unknown(root.scope.empty() ? "the global " + name
                                                : fmt::format("{} in '{}'", name, root.scope));
    origin.advice = assumeAdvice(goal, "where it is read");
    break;
  }
  if (root.isCalled)
    origin.advice = "where __NUMAN__ is defined, call the function by its name";
  origin.key = fmt::format("{} {} {}", static_cast<int>(root.kind), root.scope,
                           root.kind == Root::CommandLine ? "" : root.name);
  return origin;
}

Origin OriginFinder::fromFunction(const Check &check, const Goal &goal) const {
  const ir::FunctionId function = program_.sites[check.site].function;
  Origin origin{.place = check.place, .urgency = Origin::lostValue};
  if (overBudget_.contains(check.function)) {
    origin.place = placeOf(program_, program_.functions[function].position);
    origin.message = fmt::format("'{}' spent its work budget", check.function);
    origin.advice = "raise --effort, or split the function";
    origin.urgency = Origin::spentBudget;
  } else {
    origin.message =
        fmt::format("too little is known of how the values in '{}' relate", check.function);
    origin.advice = goal.lacksObject ? "raise --effort"
                                     : "raise --effort, or " + assumeAdvice(goal, "before the use");
  }
  origin.key = check.place.file + origin.message;
  return origin;
}

/// Whether the callee reads its argument up to a terminator that its object may lack.
bool OriginFinder::scansString(const Operation &operation, const Failure &failure) const {
  constexpr std::string_view writers[] = {"sprintf", "stpcpy", "strcat", "strcpy", "vsprintf"};
  const ir::Function *callee = operation.call ? code_.calleeOf(*operation.call) : nullptr;
  const bool startsInside = failure.offset.lo >= 0 && failure.offset.hi < failure.size.lo &&
                            failure.size.lo == failure.size.hi;
  if (!callee || !callee->blocks.empty() || !startsInside || failure.length.lo == failure.length.hi)
    return false;
  if (std::ranges::count(writers, callee->name) != 0)
    return operation.argument != 0;
  return callee->name.ends_with("printf")
             ? !callee->name.ends_with("nprintf") || operation.argument != 0
             : std::ranges::all_of(operation.call->arguments, [&](ir::ExprId argument) {
                 const ir::Expr &expr = program_.exprs[argument];
                 return expr.type.kind == ir::Type::Pointer || expr.op == ir::Op::Constant;
               });
}

/// A walk that stops at a sentinel also seems to miss by one, but has no bound that could be off.
std::optional<Origin> OriginFinder::fromNearMiss(const Check &check, const Failure &failure,
                                                 const Goal &goal,
                                                 const std::vector<Root> &roots) const {
  const Operation &operation = code_.operations[check.site];
  const ir::Int128 miss = missOf(failure, operation.call), size = miss < 0 ? -miss : miss;
  if (size == 0 || size > maxNearMiss)
    return std::nullopt;
  const std::string what = goal.pointer.empty() ? "an object" : '\'' + goal.pointer + '\'';
  const ir::ExprId moved = goal.index != ir::none ? goal.index : operation.pointer;
  const bool isCounted = !operation.call && dependences_.isCompared({moved, operation.spot});
  if (!operation.call && !isCounted && goal.index == ir::none && moved != ir::none &&
      addressOf(program_, moved).terms.empty() && failure.offset.lo != failure.offset.hi)
    return std::nullopt;
  // Numbers that pass through memory are more often off by the analysis than by the code.
  const bool isPlain = std::ranges::none_of(roots, [](const Root &root) {
    return root.kind == Root::Field || root.kind == Root::Object;
  });
  return Origin{
      check.place.file + ' ' + check.function + ' ' + what, check.place,
      fmt::format("'{}' may miss the {} of {} by {}", check.function, miss < 0 ? "start" : "end",
                  what,
                  counted(static_cast<std::size_t>(size), operation.call ? "byte" : "element")),
      "look for a bound or a size that is off by a constant",
      Origin::nearMiss + (isCounted ? 10U : 0U) + (isPlain ? 5U : 0U) + (miss == 1 ? 5U : 0U)};
}

Origin OriginFinder::find(const Check &check, const fixpoint::Reason &reason,
                          const Goal &goal) const {
  if (check.status == Status::Error && !check.needsReaching)
    return {toString(check.place) + messageOf(check), check.place, messageOf(check), "",
            Origin::certainFailure};

  const Failure &failure = reason.failure;
  if (scansString(code_.operations[check.site], failure)) {
    const Place place = failure.allocation ? placeOf(program_, *failure.allocation) : check.place;
    return {"string " + toString(place), place.file.empty() ? check.place : place,
            fmt::format("the string in '{}' is not known to be terminated", goal.pointer),
            "store a NUL in its last element after each write", Origin::lostValue};
  }
  const std::vector<Root> roots = dependences_.rootsOf(startsOf(check, failure, goal), reason);
  if (std::optional<Origin> origin = fromNearMiss(check, failure, goal, roots))
    return std::move(*origin);

  const auto unchecked = std::ranges::find_if(
      roots, [](const Root &root) { return isFromOutside(root) && !root.isTested; });
  Origin origin = unchecked != roots.end() ? fromRoot(*unchecked, goal)
                  : roots.empty()          ? fromFunction(check, goal)
                                           : fromRoot(roots.front(), goal);
  if (origin.place.file.empty())
    origin.place = check.place;
  return origin;
}

} // namespace numan::driver
