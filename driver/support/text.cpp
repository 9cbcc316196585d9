// Decoding, escaping and splitting of text.
#include "support/text.h"

#include <fmt/core.h>
#include <llvm/ADT/StringRef.h>
#include <llvm/Support/ConvertUTF.h>
#include <llvm/Support/Unicode.h>
#include <llvm/Support/xxhash.h>

#include <algorithm>
#include <charconv>

namespace numan::driver {
namespace {

constexpr char32_t replacementCharacter = 0xFFFD;

template <class Predicate> std::string rewrite(std::string_view text, Predicate isSpeltOut) {
  std::string result;
  result.reserve(text.size());
  while (!text.empty()) {
    const char *start = text.data();
    const char32_t character = takeCharacter(text);
    if (isSpeltOut(character))
      result += fmt::format("<U+{:04X}>", static_cast<unsigned>(character));
    else if (character == replacementCharacter)
      result += "\xEF\xBF\xBD";
    else
      result.append(start, text.data());
  }
  return result;
}

} // namespace

char32_t takeCharacter(std::string_view &text) {
  const auto *start = reinterpret_cast<const llvm::UTF8 *>(text.data());
  const llvm::UTF8 *next = start;
  llvm::UTF32 character = *start;
  if (character < 0x80) {
    ++next;
  } else if (llvm::convertUTF8Sequence(&next, start + text.size(), &character,
                                       llvm::strictConversion) != llvm::conversionOK) {
    character = replacementCharacter;
    next = start + 1;
  }
  text.remove_prefix(next - start);
  return character;
}

bool isControl(char32_t c) {
  return c < 0x20 || (c >= 0x7F && c <= 0x9F) || (c >= 0x2028 && c <= 0x202E) ||
         (c >= 0x2066 && c <= 0x2069);
}

std::string validUtf8(std::string_view text) {
  return rewrite(text, [](char32_t) { return false; });
}

std::string printable(std::string_view text, std::string_view keep) {
  return rewrite(text, [keep](char32_t c) {
    return isControl(c) && (c >= 0x80 || keep.find(static_cast<char>(c)) == keep.npos);
  });
}

std::size_t displayWidth(std::string_view text) {
  const int width = llvm::sys::unicode::columnWidthUTF8(text);
  return width < 0 ? countCharacters(text) : static_cast<std::size_t>(width);
}

std::size_t countCharacters(std::string_view text) {
  std::size_t count = 0;
  for (; !text.empty(); ++count)
    takeCharacter(text);
  return count;
}

bool isSpace(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

std::string_view trim(std::string_view text) { return llvm::StringRef(text).trim(); }

bool consume(std::string_view &text, std::string_view prefix) {
  if (!text.starts_with(prefix))
    return false;
  text.remove_prefix(prefix.size());
  return true;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (std::size_t end; (end = text.find(separator)) != text.npos; text.remove_prefix(end + 1))
    parts.push_back(text.substr(0, end));
  parts.push_back(text);
  return parts;
}

std::vector<std::string_view> splitLines(std::string_view text) {
  std::vector<std::string_view> lines = split(text, '\n');
  if (lines.back().empty())
    lines.pop_back();
  return lines;
}

std::string join(const std::vector<std::string> &parts, std::string_view separator) {
  std::string result;
  for (const std::string &part : parts) {
    if (&part != parts.data())
      result += separator;
    result += part;
  }
  return result;
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::optional<std::int64_t> parseInteger(std::string_view text) {
  std::int64_t value = 0;
  const char *end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  return error == std::errc() && stop == end ? std::optional(value) : std::nullopt;
}

std::string digest(std::string_view text) {
  return fmt::format("{:016x}", llvm::xxHash64(llvm::StringRef(text)));
}

std::optional<std::string> closestWord(std::string_view word,
                                       const std::vector<std::string> &choices) {
  std::optional<std::string> best;
  unsigned limit = std::min<std::size_t>(word.size() / 3, 3) + 1;
  for (const std::string &choice : choices) {
    const unsigned distance = llvm::StringRef(word).edit_distance(choice, true, limit);
    if (distance < limit) {
      limit = distance;
      best = choice;
    }
    if (limit == 0)
      break;
  }
  return best;
}

} // namespace numan::driver
