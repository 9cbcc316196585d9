// Guesses in the terms of the source.
#include "flow/guesses.h"

#include <set>

namespace numan::fixpoint {
namespace {

bool isNatural(const Guess &guess) { return guess.kind == Guess::Bounded && guess.range.hasLo(); }

/// Whether all that `weak` names, `strong` names too, in the same order.
bool endsWithMembersOf(const Guess &strong, const Guess &weak) {
  return strong.record == weak.record && strong.members.size() >= weak.members.size() &&
         std::equal(weak.members.rbegin(), weak.members.rend(), strong.members.rbegin(),
                    [](const auto &a, const auto &b) { return a.offset == b.offset; });
}

/// Whether the text of `strong` makes that of `weak` needless.
bool saysMore(const Guess &strong, const Guess &weak) {
  if (isNatural(weak))
    return endsWithMembersOf(strong, weak) && !isNatural(strong) && strong.members.size() <= 2 &&
           (strong.kind == Guess::Count || strong.kind == Guess::Flexible ||
            strong.kind == Guess::Bounded);
  if (strong.kind != weak.kind || strong.members.size() != weak.members.size() ||
      !endsWithMembersOf(strong, weak))
    return false;
  return strong.kind == Guess::Bounded
             ? !isNatural(strong) && strong.range.hi() < weak.range.hi()
             : (strong.multiple == weak.multiple && strong.isStrict > weak.isStrict) ||
                   (strong.multiple > weak.multiple && !weak.isStrict);
}

/// Empty if it is not worth telling.
std::string textOf(const Guess &guess, bool isAtLeastZero) {
  const std::string &first = guess.members.front().name, &last = guess.members.back().name;
  const std::string atMost = guess.isStrict ? " < " : " <= ", from = isAtLeastZero ? "0 <= " : "";
  switch (guess.kind) {
  case Guess::Count:
    if (guess.members.size() > 2)
      return guess.members[1].name + "*" + last + " <= len(" + first + ")";
    return from + (guess.multiple > 1 ? std::to_string(guess.multiple) + "*" : "") + last + atMost +
           "len(" + first + ")";
  case Guess::Flexible:
    return from + last + atMost + "len(" + guess.array + ")";
  case Guess::Order:
    return first + atMost + last;
  case Guess::Bounded:
    return isNatural(guess) ? "" : from + last + " <= " + decimal(guess.range.hi());
  case Guess::Cursor:
    return "0 <= " + last + " - " + first + " <= len(" + first + ")";
  case Guess::Tag:
    return first + " is set if " + last + " == " + decimal(guess.range.lo());
  case Guess::Filled:
    return "the first " + last + " elements of " + first + " are written";
  case Guess::Below:
    return (guess.element.isSigned ? decimal(guess.range.lo()) + " <= " : "") + first + "[i] < " +
           last + " for all i < " + guess.members[1].name;
  default:
    return "";
  }
}

} // namespace

std::vector<TypeInvariant> Guesses::describe(const std::vector<GuessId> &proved) const {
  std::set<TypeInvariant> found;
  for (const GuessId id : proved) {
    const Guess &guess = all[id];
    bool isImplied = false, isAtLeastZero = false;
    for (const GuessId other : proved) {
      isImplied |= all[other].isTelling && saysMore(all[other], guess);
      isAtLeastZero |= isNatural(all[other]) && saysMore(guess, all[other]);
    }
    if (std::string text = textOf(guess, isAtLeastZero);
        guess.isTelling && !isImplied && !text.empty())
      found.insert({guess.isOfGlobals() ? ir::none : guess.record, std::move(text),
                    guess.members.front().global});
  }
  return {found.begin(), found.end()};
}

} // namespace numan::fixpoint
