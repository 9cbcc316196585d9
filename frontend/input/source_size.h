// Refuses C sources that are too large, before the time and memory to compile them are spent.
#pragma once

#include <cstdint>
#include <string>

namespace numan::frontend {

inline constexpr std::uint64_t maxSourceBytes = 64 << 20;
inline constexpr unsigned maxTokens = 20'000'000;

/// Throws InputError. A file that can't be read is left to its reader.
void refuseOversizedSource(const std::string &path);

} // namespace numan::frontend
