// Whether a union of PPL's sets covers another, as PPL's powersets decide it.
#pragma once

#include "support/ppl.h"

namespace numan::test {

bool isCovered(const ppl::NNC_Polyhedron &whole, const std::vector<ppl::NNC_Polyhedron> &parts);
/// PPL accepts some unions of grids that miss points, such as {x in Z} with {x = y, 6x = 0 mod 5}
/// for their join. So a sample of the points must be covered too.
bool isCovered(const ppl::Grid &whole, const std::vector<ppl::Grid> &parts);

} // namespace numan::test
