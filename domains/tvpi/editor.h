// The operations that change a system and keep it closed (Simon, King and Howe, sections 3.2.5 and
// 4.3). In a closed system each pair's polygon is the exact projection. Over the integers every
// polygon that is touched shrinks to its integer hull, and the bounds that this moves are carried
// across the planes for a few rounds: the result is sound, but deciding it exactly is NP-complete.
//
// An editor serves one operation of a domain, and applies that domain's limits to it.
#pragma once

#include "core/domain.h"
#include "tvpi/system.h"

namespace numan::tvpi {

/// With a work budget and OverBudget::Coarsen, the most oblique inequalities that a plane keeps.
inline constexpr std::size_t coarseEdgeLimit = 8;

class Editor {
public:
  Editor(System &system, const Domain &owner);

  /// Lowers a bound. The planes follow in finish().
  void restrictBound(Dim variable, Side side, const Extent &bound);
  /// Intersects a closed system with the relations.
  void intersect(std::vector<Relation> relations);
  /// Closes any system.
  void close();
  /// Defines the last variable, so far unconstrained, by relations that say nothing new about the
  /// others, and then moves it into the place of `target`.
  void assignLast(Dim target, std::vector<Relation> relations);
  /// Sets target to (scale * source + offset) / denominator, where source is not fixed.
  void assignAffine(Dim target, Dim source, const Integer &scale, const Integer &offset,
                    const Integer &denominator);
  /// The hull of each plane, which is closed if both systems are.
  void join(const System &other);
  /// Completes the operation. Returns false if the system is empty, and then leaves it unspecified.
  [[nodiscard]] bool finish();

private:
  HalfPlanes restrictPlane(Dim x, Dim y, HalfPlanes added);
  HalfPlanes restrictByResultants(Dim u, Dim v, HalfPlanes resultants);
  void addAndClose(Relation relation);
  void joinPlane(Dim x, Dim y, const System &other);
  void applyLimits(HalfPlanes &obliques);
  void markMoved(Dim variable);
  void settleBounds();
  bool mayGoOn();

  System &system_;
  const Domain &owner_;
  /// The variables whose bounds have moved since their planes were reduced; empty if none has.
  std::vector<bool> moved_;
  std::uint64_t steps_ = 0;
  bool integers_;
  bool empty_ = false;
  bool coarsened_ = false;
};

} // namespace numan::tvpi
