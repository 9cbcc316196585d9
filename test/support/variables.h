// The first three dimensions by name, for examples that are written out.
#pragma once

#include "numan/linear_expr.h"

namespace numan::test {

inline const Variable x(0), y(1), z(2);

} // namespace numan::test
