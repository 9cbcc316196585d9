// The `primaryLocationLineHash` by which GitHub follows a result from one commit to the next.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace numan::driver {

/// One for each line: a polynomial hash of the 100 UTF-16 units from its start that are neither
/// spaces nor tabs, and the number of lines so far that have that hash.
std::vector<std::string> lineHashes(std::string_view source);

} // namespace numan::driver
