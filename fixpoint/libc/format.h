// The format strings of printf and scanf (C17 7.21.6).
#pragma once

#include "libc/library_call.h"

namespace numan::fixpoint {

struct Conversion {
  static constexpr Wide absent = -1, starred = -2;

  std::string flags;    ///< Of scanf: `*` and `m`.
  Wide number = absent; ///< Of its argument, from 1, if printf is told.
  Wide width = absent;
  Wide precision = absent;
  std::string modifier;
  char letter = 0;

  bool hasFlag(char flag) const { return flags.find(flag) != std::string::npos; }
  bool isOneOf(std::string_view letters) const { return letters.find(letter) != letters.npos; }
  /// The width of the integer that it converts.
  std::uint32_t integerBits(const ir::Program &program) const;
  /// The size of the characters that it converts.
  Offset unit(const ir::Program &program) const;
};

struct Format {
  std::vector<Conversion> conversions;
  Wide literals = 0; ///< The characters that stand for themselves.
};

enum class Dialect : std::uint8_t { Print, Scan };

/// Nothing if it is malformed, or numbers any argument but the value of a printed conversion.
std::optional<Format> parseFormat(std::string_view text, Dialect dialect);

/// Checks the format argument, and runs `use` as an outcome for each format that it may be; with
/// null if that is not known.
void forEachFormat(LibraryCall &call, std::size_t index, Dialect dialect,
                   const std::function<void(LibraryCall &, const Format *)> &use);

/// Accounts for the arguments from `first` on, of which an unknown format may write `most` bytes.
void passToUnknownFormat(LibraryCall &call, std::size_t first, const Range &most);
/// Records that the arguments from `first` on are not used.
void skipArguments(LibraryCall &call, std::size_t first);

} // namespace numan::fixpoint
