#include "contracts/callers.h"

namespace numan::fixpoint {
namespace {

std::optional<Constraint> largestConstant(Dim length, const std::map<CheckKey, Formula> &guesses) {
  std::optional<Constraint> largest;
  for (const auto &[check, guess] : guesses)
    for (const Clause &clause : guess)
      if (const LinearExpr &form = clause.front().expr();
          clause.size() == 1 && form.terms().size() == 1 && form.coefficient(length).sign() < 0 &&
          (!largest || form.constant() > largest->expr().constant()))
        largest = clause.front();
  return largest;
}

Status statusIn(const PassResult &result, const CheckKey &key) {
  const auto found = std::ranges::lower_bound(
      result.checks, key, {}, [](const Check &check) { return CheckKey(check.site, check.kind); });
  return found != result.checks.end() && CheckKey(found->site, found->kind) == key
             ? found->status
             : Status::Unreachable;
}

} // namespace

Conjunction naturalCallers(const Unknowns &unknowns, const std::set<std::uint32_t> &checked,
                           const std::map<CheckKey, Formula> &guesses) {
  Conjunction natural;
  for (Dim index = 0; index < unknowns.size(); ++index) {
    const Unknown &unknown = unknowns[index];
    if (!unknown.isRoom())
      continue;
    const Variable length(index);
    const InputObject &object = unknowns.layout.objects[unknown.id];
    const auto constant = largestConstant(index, guesses);
    const bool hasEnd =
        std::ranges::count(unknowns.layout.objects, unknown.id, &InputObject::anchor) > 0;
    if (const auto whole = unknowns.anchorOf(index); whole && checked.contains(object.anchor))
      natural.push_back(length <= Variable(*whole));
    else if (!checked.contains(unknown.id) || hasEnd)
      continue;
    else if (unknown.kind == Parameter::Length && object.extent != ir::none)
      natural.push_back(Variable(object.extent) <= length);
    else if (unknown.kind == Parameter::Length && object.isString)
      natural.push_back((Variable(index - 1) < length).tightened());
    else if (constant)
      natural.push_back(*constant);
    if (unknown.kind == Parameter::Length && object.header && checked.contains(unknown.id))
      natural.push_back(unknowns.wholeElement(unknown.id));
  }
  sortUnique(natural);
  return natural;
}

Conjunction countsNotNegative(const Unknowns &unknowns, const Conjunction &natural) {
  Conjunction signs;
  for (const Constraint &premise : natural)
    for (const LinearExpr::Term &term : premise.expr().terms())
      if (const Unknown &unknown = unknowns[term.variable];
          unknown.kind == Parameter::Number && unknown.range.lo() < 0)
        signs.push_back(Variable(term.variable) >= 0);
  sortUnique(signs);
  return signs;
}

/// Whether such a pointer is used is the matter of its null checks, which no contract covers. So a
/// clause on what lies behind it stays only where the use is certain.
bool admitNull(const Unknowns &unknowns, const Probe &withNull,
               std::map<CheckKey, Formula> &requirements) {
  const std::uint32_t object = withNull.nullObject;
  // The library itself may have left a stored pointer with no element behind it.
  if (unknowns.layout.objects[object].pointer.holder != ir::none)
    return false;
  const Constraint whole = unknowns.wholeElement(object), isNull = whole.negated().tightened();
  const auto asksOnlyForRoom = [&](const Constraint &literal) {
    return unknowns.asksForRoom({literal}) &&
           std::ranges::all_of(literal.expr().terms(), [&](const LinearExpr::Term &term) {
             return unknowns[term.variable].isRoom() && unknowns.liesBehind(term.variable, object);
           });
  };
  bool changed = false;
  for (auto &[check, formula] : requirements) {
    if (statusIn(withNull.result, {check.first, CheckKind::Null}) == Status::Error)
      continue;
    // A clause on the object also bounds its count, which another access may rest on.
    const bool isSafe = statusIn(withNull.result, check) <= Status::Safe;
    const auto mayWeaken = [&](const Clause &clause) {
      return isSafe ||
             (check.second == CheckKind::Bounds && std::ranges::all_of(clause, asksOnlyForRoom));
    };
    changed |= std::erase_if(formula, [&](const Clause &clause) {
      return mayWeaken(clause) && std::ranges::count(clause, whole) > 0;
    });
    for (Clause &clause : formula)
      if (mayWeaken(clause) && !unknowns.layout.objects[object].header) {
        clause.push_back(isNull);
        sortUnique(clause);
        changed = true;
      }
  }
  return changed;
}

} // namespace numan::fixpoint
