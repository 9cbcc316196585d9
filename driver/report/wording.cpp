// Tables in the order of the enumerations.
#include "report/wording.h"

#include <fmt/core.h>

namespace numan::driver {
namespace {

constexpr KindWording kinds[fixpoint::checkKindCount] = {
    {"bounds", "the access", "", "is in bounds", "may be out of bounds", "is out of bounds",
     "Access out of bounds",
     "A subscript, a dereference or a buffer argument must stay inside its object, and a subscript "
     "inside its declared dimension. Check the index against the size, or enlarge the buffer."},
    {"assert", "the assertion", "assertion ", "holds", "may fail", "fails", "Failing assertion",
     "The condition of an assertion must hold on every execution that reaches it. Correct the code "
     "or the assertion, or state what the inputs guarantee."},
    {"div-zero", "the division", "", "does not divide by zero", "may divide by zero",
     "divides by zero", "Division by zero",
     "The right operand of an integer / or % must not be zero. Test it before dividing."},
    {"null", "the access", "", "uses no null pointer", "may use a null pointer",
     "uses a null pointer", "Null pointer dereference",
     "A pointer must not be null when it is dereferenced or passed as a buffer. Test it first, as "
     "after an allocation."},
    {"lifetime", "the access", "", "uses live memory", "may use memory whose lifetime has ended",
     "uses memory whose lifetime has ended", "Use after the end of a lifetime",
     "Memory must not be used after it is freed or its scope has ended, and must be freed at most "
     "once."},
    {"overflow", "the arithmetic", "", "does not overflow", "may overflow", "overflows",
     "Signed overflow",
     "The result of signed arithmetic must fit its type. Bound the operands, or use a wider or an "
     "unsigned type."},
    {"shift", "the shift", "", "is a valid shift", "may be an undefined shift",
     "is an undefined shift", "Undefined shift",
     "A shift count must be at least zero and less than the width of the type, and the result of a "
     "signed left shift must fit."},
};

} // namespace

const KindWording &wordingOf(CheckKind kind) { return kinds[static_cast<unsigned>(kind)]; }

std::string_view nameOf(CheckKind kind) { return wordingOf(kind).name; }

std::string_view nameOf(Status status) {
  constexpr std::string_view names[] = {"unreachable", "safe", "conditional", "warning", "error"};
  return names[static_cast<unsigned>(status)];
}

std::string_view nameOf(ir::Point::Kind kind) {
  constexpr std::string_view names[] = {"statement", "loop", "exit", "location"};
  return names[kind];
}

std::optional<CheckKind> kindNamed(std::string_view name) {
  for (unsigned i = 0; i < fixpoint::checkKindCount; ++i)
    if (kinds[i].name == name)
      return static_cast<CheckKind>(i);
  return std::nullopt;
}

std::optional<Status> statusNamed(std::string_view name) {
  for (const Status status : allStatuses)
    if (nameOf(status) == name)
      return status;
  return std::nullopt;
}

std::string messageOf(const Check &check) {
  const KindWording &wording = wordingOf(check.kind);
  const std::string subject = check.expression.empty()
                                  ? std::string(wording.noun)
                                  : fmt::format("{}'{}'", wording.prefix, check.expression);
  if (check.status == Status::Conditional)
    return fmt::format("{} {} if {}", subject, wording.holds, joinConjuncts(check.requirements));
  const std::string_view verbs[] = {"is unreachable", wording.holds, "", wording.mayFail,
                                    wording.fails};
  return fmt::format("{} {}{}", subject, verbs[static_cast<unsigned>(check.status)],
                     check.needsReaching ? " if it is reached" : "");
}

std::string toString(const Place &place) {
  if (place.line == 0)
    return place.file;
  if (place.column == 0)
    return fmt::format("{}:{}", place.file, place.line);
  return fmt::format("{}:{}:{}", place.file, place.line, place.column);
}

} // namespace numan::driver
