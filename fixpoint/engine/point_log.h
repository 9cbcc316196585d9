// The invariant of each program point: the join, over all visits, of what holds of its scope.
#pragma once

#include "pass/snapshot.h"

namespace numan::fixpoint {

class PointLog {
public:
  void note(Pass &pass, ir::PointId point, const State &state);
  std::vector<Invariant> invariants(Pass &pass) const;

private:
  std::map<ir::PointId, Snapshot> snapshots_;
};

} // namespace numan::fixpoint
