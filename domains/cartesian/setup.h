// Which domains a NumericSet holds as Cartesian products.
#pragma once

#include "core/domain.h"

namespace numan {

/// Like makeSetup(), but polyhedra are factored, also as operands. With options.blockwise, so is
/// every domain that is not disjunctive.
SetupPtr makeFactoredSetup(const DomainKind &kind, const DomainOptions &options);

} // namespace numan
