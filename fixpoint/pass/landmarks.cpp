#include "pass/landmarks.h"

namespace numan::fixpoint {

void Landmarks::note(ir::VarId variable, Wide bound, bool isFirm) {
  constexpr std::size_t mostBounds = 256;
  if (bounds_.size() < mostBounds)
    bounds_[{variable, bound}] |= isFirm;
}

void Landmarks::note(const LinearExpr &form) {
  constexpr std::size_t mostRelations = 24;
  if (!form.isConstant() && relations_.size() < mostRelations)
    relations_.insert(form == 0);
}

void Landmarks::startRound() { earlierBounds_ = std::exchange(bounds_, {}); }

void Landmarks::addTo(Thresholds &thresholds) const {
  for (const auto &[key, isFirm] : bounds_)
    if (const auto [variable, bound] = key; isFirm || earlierBounds_.contains(key)) {
      std::vector<Wide> &rangeThresholds =
          variable == ir::none ? thresholds.memory : thresholds.variables[variable];
      rangeThresholds.insert(rangeThresholds.end(), {bound - 1, bound, bound + 1});
    }
  for (const Constraint &equality : relations_)
    addThresholdsAround(equality.expr(), thresholds.relations);
}

void addThresholdsAround(const LinearExpr &form, std::vector<Constraint> &thresholds) {
  for (const int step : {-1, 0, 1}) {
    thresholds.push_back(form <= step);
    thresholds.push_back(form >= step);
  }
}

} // namespace numan::fixpoint
