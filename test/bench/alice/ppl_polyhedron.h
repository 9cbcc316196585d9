// PPL's closed polyhedra with H79, as a domain that the engine can run on.
#pragma once

#include "numan/domain_kind.h"

namespace numan::test {

DomainKind pplPolyhedra(bool isFactored);

} // namespace numan::test
