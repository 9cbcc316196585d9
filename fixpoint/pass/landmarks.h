// The bounds that a loop's body compared its numbers with on its latest round, which are the
// likely places for widening to stop (Blanchet et al., PLDI 2003; Simon and King, APLAS 2006).
#pragma once

#include "state/state.h"

#include <set>

namespace numan::fixpoint {

class Landmarks {
public:
  /// A bound on a variable, or on something in memory if it is none. One that `isFirm` came from a
  /// constant; any other counts only once it has stayed the same for two rounds.
  void note(ir::VarId variable, Wide bound, bool isFirm);
  /// The form was compared with zero.
  void note(const LinearExpr &form);
  void startRound();
  void addTo(Thresholds &thresholds) const;

private:
  std::map<std::pair<ir::VarId, Wide>, bool> bounds_, earlierBounds_;
  std::set<Constraint> relations_;
};

/// Adds the constraints that put the form at most, or at least, one step from zero.
void addThresholdsAround(const LinearExpr &form, std::vector<Constraint> &thresholds);

} // namespace numan::fixpoint
