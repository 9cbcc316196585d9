// Covering by PPL's powersets.
#include "support/ppl_covering.h"

#include <algorithm>

namespace numan::test {
namespace {

template <class PplSet> bool pplCovers(const PplSet &whole, const std::vector<PplSet> &parts) {
  ppl::Pointset_Powerset<PplSet> powerset(whole.space_dimension(), ppl::EMPTY);
  for (const PplSet &part : parts)
    powerset.add_disjunct(part);
  return ppl::check_containment(whole, powerset);
}

/// The grid's point plus up to two steps along each parameter, or two odd fractions of each line.
std::vector<Coordinates> samplePoints(const ppl::Grid &grid) {
  const Dim dimension = grid.space_dimension();
  std::vector<Coordinates> points(1, Coordinates(dimension));
  for (const ppl::Grid_Generator &generator : grid.minimized_grid_generators()) {
    const Coordinates step = fromPpl(generator).coordinates(dimension);
    std::vector<Coordinates> moved;
    for (const int count : generator.is_point() ? std::vector{1} : std::vector{0, 1, 2})
      for (Coordinates point : points) {
        for (Dim variable = 0; variable < dimension; ++variable)
          point[variable] += step[variable] * Rational(count, generator.is_line() ? 101 : 1);
        moved.push_back(std::move(point));
      }
    points = std::move(moved);
  }
  return points;
}

} // namespace

bool isCovered(const ppl::NNC_Polyhedron &whole, const std::vector<ppl::NNC_Polyhedron> &parts) {
  return pplCovers(whole, parts);
}

bool isCovered(const ppl::Grid &whole, const std::vector<ppl::Grid> &parts) {
  if (whole.is_empty() || !pplCovers(whole, parts))
    return whole.is_empty();
  std::vector<Coordinates> points = samplePoints(whole);
  for (const ppl::Grid &part : parts) {
    const std::vector<Congruence> congruences = fromPpl(part.congruences());
    std::erase_if(points, [&](const Coordinates &point) {
      return std::all_of(congruences.begin(), congruences.end(),
                         [&](const Congruence &congruence) { return congruence.holdsAt(point); });
    });
  }
  return points.empty();
}

} // namespace numan::test
