// PPL's closed polyhedra with H79, as a domain that the engine can run on.
#pragma once

#include "numan/domain_kind.h"

#include <string>

namespace numan::test {

DomainKind pplPolyhedra(const std::string &name);

} // namespace numan::test
