// The lines that the statements and functions of C source take, by its punctuation alone.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace numan::driver {

struct LineSpan {
  std::uint32_t first = 0, last = 0;
};

struct CodeSpans {
  /// The head of an `if`, a loop or a `switch` is a statement of its own, without the body.
  std::vector<LineSpan> statements;
  std::vector<LineSpan> functions;
};

CodeSpans findCodeSpans(std::string_view source);

/// The line itself, with every span that it is part of.
LineSpan spanAround(const std::vector<LineSpan> &spans, std::uint32_t line);

} // namespace numan::driver
