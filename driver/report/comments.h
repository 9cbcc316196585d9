// Finds the comments of C source, for the directives that users write in them.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace numan::driver {

/// The part of a comment that lies on one line, without the comment's markers.
struct Comment {
  std::string_view text;
  std::uint32_t line = 0;
  std::uint32_t column = 0;
  /// Its own line if that has code, or else the next line that has; 0 if there is none.
  std::uint32_t codeLine = 0;

  /// The column of `part`, which must lie in the text.
  std::uint32_t columnOf(std::string_view part) const {
    return column + static_cast<std::uint32_t>(part.data() - text.data());
  }
};

std::vector<Comment> findComments(std::string_view source);
/// The same lines, without their comments and what is inside their literals.
std::string bareCode(std::string_view source);

} // namespace numan::driver
