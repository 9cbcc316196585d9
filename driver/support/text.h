// Text that comes from the user's files, and so may hold any bytes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace numan::driver {

/// Removes the first character of `text`, which must not be empty. A stray byte reads as U+FFFD.
char32_t takeCharacter(std::string_view &text);
/// Whether a terminal would act on the character, or reorder the text around it.
bool isControl(char32_t character);

std::string validUtf8(std::string_view text);
/// Valid UTF-8 with each control character, except those in `keep`, spelt as `<U+001B>`.
std::string printable(std::string_view text, std::string_view keep = {});
/// The columns that printable text takes on a terminal.
std::size_t displayWidth(std::string_view text);
std::size_t countCharacters(std::string_view text);

bool isSpace(char c);
std::string_view trim(std::string_view text);
/// Removes `prefix` from the front of `text`, if it is there.
bool consume(std::string_view &text, std::string_view prefix);
std::vector<std::string_view> split(std::string_view text, char separator);
/// A final newline starts no further line.
std::vector<std::string_view> splitLines(std::string_view text);
std::string join(const std::vector<std::string> &parts, std::string_view separator);
/// "1 check", "2 checks".
std::string counted(std::size_t count, std::string_view noun);
/// The whole of `text` as a decimal number.
std::optional<std::int64_t> parseInteger(std::string_view text);
/// Sixteen hexadecimal digits, the same on every machine and in every release.
std::string digest(std::string_view text);
/// The choice that `word` is most likely a misspelling of, if any.
std::optional<std::string> closestWord(std::string_view word,
                                       const std::vector<std::string> &choices);

} // namespace numan::driver
