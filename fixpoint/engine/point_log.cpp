#include "engine/point_log.h"

namespace numan::fixpoint {

void PointLog::note(Pass &pass, ir::PointId point, const State &state) {
  // Reporting must not use up the budgets that decide verdicts.
  const std::uint64_t work = pass.work;
  Snapshot snapshot(pass, state, pass.program.points[point].scope);
  if (const auto [known, isNew] = snapshots_.try_emplace(point, std::move(snapshot)); !isNew)
    known->second.join(snapshot);
  pass.chargeRelations(0);
  pass.work = work;
}

std::vector<Invariant> PointLog::invariants(Pass &pass) const {
  std::vector<Invariant> result;
  for (const auto &[point, snapshot] : snapshots_)
    result.push_back({point, snapshot.facts(pass)});
  return result;
}

} // namespace numan::fixpoint
