#include "output/line_hash.h"

#include "support/text.h"

#include <fmt/core.h>

#include <unordered_map>

namespace numan::driver {

std::vector<std::string> lineHashes(std::string_view source) {
  constexpr std::size_t window = 100;
  constexpr std::uint64_t base = 37;
  constexpr char16_t endOfFile = 0xFFFF;
  std::u16string units;
  std::vector<std::size_t> starts{0};
  while (!source.empty()) {
    const char32_t c = takeCharacter(source);
    if (c > 0xFFFF)
      units +=
          {static_cast<char16_t>(0xD7C0 + (c >> 10)), static_cast<char16_t>(0xDC00 + c % 1024)};
    else if (c != ' ' && c != '\t')
      units += static_cast<char16_t>(c);
    if (c == '\n')
      starts.push_back(units.size());
  }
  units.append(1, endOfFile).append(window, 0);

  std::vector<std::string> hashes;
  std::unordered_map<std::uint64_t, unsigned> uses;
  for (const std::size_t start : starts) {
    std::uint64_t hash = 0;
    for (std::size_t i = start; i < start + window; ++i)
      hash = hash * base + units[i];
    hashes.push_back(fmt::format("{:x}:{}", hash, ++uses[hash]));
  }
  return hashes;
}

} // namespace numan::driver
