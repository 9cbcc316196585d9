#include "input/text_file.h"

#include "numan/frontend/load.h"

#include <fmt/core.h>
#include <llvm/ADT/ArrayRef.h>
#include <llvm/Support/ConvertUTF.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <memory>

namespace numan::frontend {
namespace {

constexpr std::size_t maxFileMegabytes = 256;

bool isUtf8(const std::string &text) {
  const auto *begin = reinterpret_cast<const llvm::UTF8 *>(text.data());
  return llvm::isLegalUTF8String(&begin, begin + text.size());
}

/// Zero bytes, or more control characters than stray ones would be.
bool looksBinary(const std::string &text) {
  const auto controls = std::ranges::count_if(
      text, [](unsigned char c) { return c < '\t' || (c > '\r' && c < ' '); });
  return text.find('\0') != std::string::npos ||
         static_cast<std::size_t>(controls) > 2 + text.size() / 32;
}

/// Source text starts with ASCII, so a zero byte shows the byte order where no mark does.
std::optional<std::string> fromUtf16(std::string bytes) {
  if (!llvm::hasUTF16ByteOrderMark({bytes.data(), bytes.size()})) {
    if (bytes.size() < 2 || (bytes[0] == 0) == (bytes[1] == 0))
      return std::nullopt;
    bytes.insert(0, bytes[0] == 0 ? "\xFE\xFF" : "\xFF\xFE");
  }
  std::string text;
  if (bytes.size() % 2 != 0 ||
      !llvm::convertUTF16ToUTF8String(llvm::ArrayRef(bytes.data(), bytes.size()), text))
    return std::nullopt;
  return text;
}

std::string fromLatin1(const std::string &bytes) {
  std::string text;
  for (unsigned char c : bytes) {
    if (c >= 0x80)
      text += static_cast<char>(0xC0 | c >> 6);
    text += static_cast<char>(c >= 0x80 ? c & 0xBF : c);
  }
  return text;
}

void unifyLineEnds(std::string &text) {
  if (text.find('\r') == std::string::npos)
    return;
  std::size_t kept = 0;
  for (std::size_t i = 0; i < text.size(); ++i)
    if (text[i] != '\r' || text[i + 1] != '\n')
      text[kept++] = text[i] == '\r' ? '\n' : text[i];
  text.resize(kept);
}

} // namespace

std::string readBytes(const std::string &path) {
  const auto failure = [&] {
    return InputError(errno == EISDIR ? fmt::format("{}: is a folder, not a file", path)
                                      : fmt::format("{}: can't be read: {}", path,
                                                    std::generic_category().message(errno)));
  };
  const auto close = [](std::FILE *open) { std::fclose(open); };
  const std::unique_ptr<std::FILE, decltype(close)> file(std::fopen(path.c_str(), "rb"), close);
  if (!file)
    throw failure();
  const auto tooLarge = [&] {
    return InputError(fmt::format("{}: is larger than {} MB", path, maxFileMegabytes));
  };
  std::error_code error;
  if (std::filesystem::file_size(path, error) > maxFileMegabytes << 20 && !error)
    throw tooLarge();
  std::string bytes;
  char buffer[1 << 16];
  while (const std::size_t count = std::fread(buffer, 1, sizeof buffer, file.get())) {
    if (bytes.size() + count > maxFileMegabytes << 20)
      throw tooLarge();
    bytes.append(buffer, count);
  }
  if (std::ferror(file.get()))
    throw failure();
  return bytes;
}

std::optional<DecodedText> decodeText(std::string bytes) {
  DecodedText decoded{fromUtf16(bytes).value_or(std::move(bytes))};
  std::string &text = decoded.text;
  if (looksBinary(text))
    return std::nullopt;
  if (text.starts_with("\xEF\xBB\xBF"))
    text.erase(0, 3);
  if (text.ends_with('\x1A')) // The end-of-file mark of DOS.
    text.pop_back();
  decoded.wasLatin1 = !isUtf8(text);
  if (decoded.wasLatin1)
    text = fromLatin1(text);
  unifyLineEnds(text);
  return decoded;
}

std::string readTextFile(const std::string &path) {
  auto decoded = decodeText(readBytes(path));
  if (!decoded)
    throw InputError(fmt::format("{}: holds binary data, not text", path));
  return std::move(decoded->text);
}

std::string readTextIfPossible(const std::string &path) {
  std::error_code error;
  try {
    return std::filesystem::is_regular_file(path, error) ? readTextFile(path) : "";
  } catch (const InputError &) {
    return "";
  }
}

std::string extensionOf(const std::string &path) {
  std::string extension = std::filesystem::path(path).extension().string();
  for (char &c : extension)
    if (c >= 'A' && c <= 'Z')
      c = static_cast<char>(c - 'A' + 'a');
  return extension;
}

std::string resolvePath(const std::string &directory, const std::string &path) {
  if (directory.empty())
    return path;
  const std::filesystem::path joined = std::filesystem::path(directory) / path;
  // Removing `..` changes the meaning of a path that goes through a symbolic link.
  const std::filesystem::path shorter = joined.lexically_normal();
  std::error_code error;
  const bool isSame = shorter == joined || !std::filesystem::exists(joined, error) ||
                      std::filesystem::equivalent(joined, shorter, error);
  return (isSame ? shorter : joined).string();
}

std::string excerpt(std::string_view source) {
  constexpr std::size_t maxLength = 100;
  std::string text;
  for (char c : source) {
    const bool continuesCharacter = (c & 0xC0) == 0x80;
    if (text.size() >= maxLength && !continuesCharacter)
      return text + "...";
    if (c != ' ' && c != '\t' && c != '\n')
      text += c;
    else if (!text.ends_with(' '))
      text += ' ';
  }
  return text;
}

} // namespace numan::frontend
