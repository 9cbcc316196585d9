// The frame of a dump, version 1:
//
//   numan-dump 1
//   domain NAME integers|rationals dimension N
//   what the domain writes
//   checksum C
//
// C is the 64-bit FNV-1a hash, in decimal, of the lines before it, without carriage returns.
#pragma once

#include <string>
#include <string_view>

namespace numan {

/// The text, followed by its checksum line.
std::string sealDump(std::string_view text);

} // namespace numan
