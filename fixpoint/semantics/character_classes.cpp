#include "semantics/character_classes.h"

#include "flow/walk.h"
#include "semantics/backward.h"
#include "semantics/evaluate.h"
#include "semantics/library_objects.h"
#include "semantics/strings.h"

#include <algorithm>

namespace numan::fixpoint::ctype {
namespace {

/// The first and last characters of each run of members.
constexpr std::string_view runsOf[ClassCount] = {
    "AZ",       "az",    "AZaz", "09",     "09AFaf",
    "\t\r  ",   " ~",    "!~",   "\t\t  ", {"\0\x1f\x7f\x7f", 4},
    "!/:@[`{~", "09AZaz"};

/// The class whose bit the mask is.
std::optional<Class> classOfMask(const ir::Program &program, const Range &mask) {
  for (unsigned bit = 0; bit < ClassCount; ++bit)
    if (mask.is(powerOfTwo(program.isBigEndian ? bit : bit ^ 8)))
      return static_cast<Class>(bit);
  return std::nullopt;
}

/// The character whose entry of the table of classes the expression reads, or none.
ir::ExprId characterOfEntry(Step &step, ir::ExprId id) {
  const std::vector<ir::Expr> &exprs = step.program.exprs;
  const ir::Expr &entry = exprs[withoutCasts(step.program, id)];
  if (entry.op != ir::Op::Load || entry.type.bits != 16 ||
      exprs[entry.operands[0]].op != ir::Op::PtrAdd)
    return ir::none;
  const auto [table, bytes, unused] = exprs[entry.operands[0]].operands;
  const Value start = peek(step, table);
  const bool isEntry = exprs[bytes].op == ir::Op::Mul &&
                       peek(step, exprs[bytes].operands[1]).range.is(2) && start.isAddress() &&
                       start.range.is(-2 * firstEntry) &&
                       start.targets == Targets(regionOf(step.pass, Static::ClassTable));
  return isEntry ? exprs[bytes].operands[0] : ir::none;
}

} // namespace

bool isMember(Class kind, Wide character) {
  const std::string_view runs = runsOf[kind];
  for (std::size_t run = 0; run < runs.size(); run += 2)
    if (runs[run] <= character && character <= runs[run + 1])
      return true;
  return false;
}

bool isBeyondAscii(Wide character) { return character < endOfFile || character > 127; }

bool mayChangeLocale(const Pass &pass) {
  return pass.program.functions[pass.entry].name != "main" ||
         std::ranges::any_of(pass.reach.functions, [&](ir::FunctionId id) {
           const std::string_view name = pass.program.functions[id].name;
           return name == "setlocale" || name == "uselocale";
         });
}

void keepClass(Step &step, ir::ExprId character, Class kind, bool isIn) {
  const Range given = meet(peekAs(step, character, true), {firstEntry, lastEntry});
  const bool dependsOnLocale = kind != Digit && kind != Hex && mayChangeLocale(step.pass);
  Range kept = Range::none();
  bool keepsZero = false;
  for (Wide each = given.lo(); each <= given.hi(); ++each)
    if (given.contains(each) &&
        (isMember(kind, each) == isIn || (dependsOnLocale && isBeyondAscii(each)))) {
      kept = kept.isEmpty() ? Range::constant(each) : Range(kept.lo(), each);
      keepsZero |= each == 0;
    }
  if (kept.isEmpty())
    return step.end();
  kept = keepsZero ? kept : kept.without(0);
  noteCharacter(step, character, kept);
  restrictValue(step, character, kept);
}

void noteClassTest(Step &step, ir::ExprId id, const Range &value) {
  if (id == ir::none || step.program.exprs[id].op != ir::Op::And ||
      (value.mayBeZero() && !value.is(0)))
    return;
  const auto [entry, mask, unused] = step.program.exprs[id].operands;
  if (const ir::ExprId character = characterOfEntry(step, entry); character != ir::none)
    if (const auto kind = classOfMask(step.program, peek(step, mask).range))
      keepClass(step, character, *kind, !value.is(0));
}

} // namespace numan::fixpoint::ctype
