// The dimensions that hold an entry's unknowns throughout one pass, whatever becomes of the
// variables and fields that they came in. An object's size never changes, so it needs no ghost.
#pragma once

#include "contracts/logic.h"
#include "semantics/step.h"

namespace numan::fixpoint {

class Ghosts {
public:
  Ghosts(const Unknowns &unknowns, const Logic &logic) : unknowns_(unknowns), logic_(logic) {}

  /// Adds them to the state in which the entry starts.
  void install(Pass &pass, State &state);
  /// Keeps the starts that meet an inequality over the unknowns.
  void assume(Pass &pass, State &state, const Constraint &constraint) const;

  /// What holds of the unknowns in those of the states that meet the condition; nothing if there
  /// is no such state.
  std::optional<Conjunction> project(Pass &pass, const State &state,
                                     const Constraint &condition) const;
  /// The constraint over the unknowns, if it has no other dimension.
  std::optional<Constraint> translate(const Constraint &constraint) const;
  /// Whether the constraint speaks of a size that varies, and in which the caller has no say. A
  /// requirement would then admit only what fits the least of its values.
  bool mentionsChanceSize(Pass &pass, const State &state, const Constraint &constraint) const;
  bool mentionsSize(const Constraint &constraint) const;

private:
  const InputObject &objectOf(const Unknown &unknown) const {
    return unknowns_.layout.objects[unknown.id];
  }
  Dim sourceOf(Pass &pass, State &state, const Unknown &unknown) const;
  void narrow(Pass &pass, State &state, const Unknown &unknown, const Range &range) const;
  /// Makes each size's dimension stand for the length.
  Constraint inElements(const Constraint &constraint) const;

  const Unknowns &unknowns_;
  const Logic &logic_;
  std::vector<Dim> dims_; ///< By unknown.
  std::map<Dim, Dim> unknownAt_;
};

} // namespace numan::fixpoint
