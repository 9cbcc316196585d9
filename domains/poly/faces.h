// Polyhedra that need not be closed, without a slack dimension (after Becchi and Zaffanella, "A
// Direct Encoding for NNC Polyhedra").
//
// Such a polyhedron is its closure, the skeleton, less some faces. A strict constraint removes the
// face that it touches, and a point keeps every face that it lies on. The last column marks those
// rows, and takes no part in a conversion. In a description, a facet or vertex of the skeleton
// carries its own mark, and one more row stands for each other maximal face that is removed, or
// minimal one that is kept.
#pragma once

#include "poly/conversion.h"

namespace numan::poly {

/// convert() for rows with marks. An empty polyhedron gives a cone without points.
void convertMarked(const Description *base, Side side, const System &added, Work &work,
                   Description &result);

} // namespace numan::poly
