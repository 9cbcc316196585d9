// PPL's closed polyhedra as a domain of the engine, declared apart from PPL's own header.
#pragma once

#include "numan/domain_kind.h"

namespace numan::test {

/// Widens by H79. Over the integers it tightens constraints and rounds bounds, as `poly` does.
DomainKind pplPolyhedraKind();

} // namespace numan::test
