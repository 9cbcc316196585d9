// What a guess says of the members of one instance.
#pragma once

#include "flow/guesses.h"
#include "semantics/step.h"

namespace numan::fixpoint {

/// The record that starts `distance` bytes from a pointer. Globals need none.
struct Instance {
  const Spelling *anchor = nullptr;
  Offset distance = 0;

  const Spelling *spellingOf(Step &step, const Guess::Scalar &member) const {
    Spellings &spellings = step.pass.spellings;
    return member.global == ir::none
               ? spellings.load(anchor, distance + member.offset, member.type)
               : spellings.load(spellings.addressOf(member.global), 0, member.type);
  }
  friend bool operator==(const Instance &, const Instance &) = default;
};

/// Whether no access through it can pass.
inline bool pointsNowhere(const Value &pointer) {
  return pointer.kind == Value::Number && pointer.targets.empty() && !pointer.mayBeForeign;
}

/// By what the state remembers of the instance.
bool holdsOf(Step &step, GuessId guess, const Instance &instance);
/// Of the instances at the starts, in an object that has the contents and a size in the range.
bool holdsIn(Step &step, const Guess &guess, const Contents &contents, const Range &starts,
             const Range &size);
/// Of the values that globals start with.
bool holdsAtStart(Step &step, const Guess &guess);
/// The members of the guesses must be remembered.
void assumeOf(Step &step, const std::vector<GuessId> &guesses, const Instance &instance);

} // namespace numan::fixpoint
