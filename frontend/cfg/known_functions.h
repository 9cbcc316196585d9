// Functions that the readers know by name.
#pragma once

#include <string>
#include <string_view>

namespace numan::frontend {

enum class Special {
  None,
  Assert,        ///< Checks its argument.
  AssertFailure, ///< What the C library's assert() calls when its condition is false.
  Error,         ///< Must not be reached.
  Assume,
  StatedAssume, ///< An Assume that the report lists.
  Nondet,
  Length, ///< numan_len.
};

/// What a direct call of `name` means, whether or not the program defines it.
Special specialFunction(std::string_view name, bool hasBody);

/// The standard name of a C library's variant, such as `sscanf` for `__isoc99_sscanf`.
std::string plainLibraryName(std::string_view name);

/// True for setjmp and its like.
bool isKnownToReturnTwice(std::string_view name);

inline constexpr const char *unreachableAssumption =
    "'__builtin_unreachable()' is assumed not to be reached";

} // namespace numan::frontend
