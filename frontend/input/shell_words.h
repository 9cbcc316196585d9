// Splits a command into words as a POSIX shell does (XCU 2.2), without expanding anything.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace numan::frontend {

/// Nothing if a quote is left open.
std::optional<std::vector<std::string>> shellWords(std::string_view command);

} // namespace numan::frontend
