// The domains `bds` and `oct`.
#pragma once

#include "core/domain.h"
#include "graph/kernels.h"

namespace numan {

DomainPtr makeBds(const SetupPtr &setup, Dim dimension);
DomainPtr makeOctagon(const SetupPtr &setup, Dim dimension);

namespace graph {

/// A universe whose operations, and those of its clones, run on the given kernels.
DomainPtr makeShape(const SetupPtr &setup, Dim dimension, bool octagonal,
                    const Kernels<Word> &kernels);

} // namespace graph
} // namespace numan
