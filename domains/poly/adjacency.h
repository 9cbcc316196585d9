// Which rays of a cone are joined by an edge, from their saturation bits alone.
#pragma once

#include "poly/bit_matrix.h"
#include "poly/work.h"

namespace numan::poly {

using Indices = Buffer<std::uint32_t, 64>;

struct Edge {
  std::uint32_t first, second;
};
using Edges = Buffer<Edge, 64>;

/// The edges from a ray in `first` to one in `second`; fastest when `first` is the shorter.
/// `slack` has a row for each extreme ray, with a bit for each inequality that it does not
/// saturate. Two rays with more than `maxSlack` bits between them span too large a face.
Edges findEdges(const BitMatrix &slack, const Indices &first, const Indices &second,
                std::size_t maxSlack, Work &work);

} // namespace numan::poly
