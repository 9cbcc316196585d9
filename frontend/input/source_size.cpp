#include "input/source_size.h"

#include "input/text_file.h"
#include "numan/frontend/load.h"

#include <clang/Lex/Lexer.h>
#include <fmt/core.h>

#include <filesystem>

namespace numan::frontend {
namespace {

/// As written, before preprocessing.
bool hasTooManyTokens(const std::string &text) {
  clang::LangOptions language;
  language.LineComment = true;
  clang::Lexer lexer({}, language, text.data(), text.data(), text.data() + text.size());
  clang::Token token;
  for (unsigned count = 0; count <= maxTokens; ++count)
    if (lexer.LexFromRawLexer(token))
      return false;
  return true;
}

} // namespace

void refuseOversizedSource(const std::string &path) {
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(path, error);
  if (error || size <= maxTokens)
    return;
  if (size > maxSourceBytes)
    throw InputError(fmt::format("{}: is larger than {} MB, the limit for C source", path,
                                 maxSourceBytes >> 20));
  if (hasTooManyTokens(readTextFile(path)))
    throw InputError(path + ": has more than 20,000,000 tokens");
}

} // namespace numan::frontend
