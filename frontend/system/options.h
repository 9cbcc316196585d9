// What the constant arguments of getopt and getopt_long say of the options.
#pragma once

#include "system/system.h"

#include <set>

namespace numan::frontend::system {

/// The results that always come with an argument. `table` is none for getopt.
std::set<Int128> optionsWithArgument(const ir::Program &program, ExprId letters, ExprId table);

} // namespace numan::frontend::system
