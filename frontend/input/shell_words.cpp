#include "input/shell_words.h"

namespace numan::frontend {

std::optional<std::vector<std::string>> shellWords(std::string_view command) {
  constexpr std::string_view escapedInQuotes = "$`\"\\";
  std::vector<std::string> words;
  bool isInWord = false;
  char quote = 0;
  for (std::size_t i = 0; i < command.size(); ++i) {
    const char c = command[i];
    const bool mayEscape = c == '\\' && quote != '\'' && i + 1 < command.size();
    if (mayEscape && command[i + 1] == '\n') {
      ++i;
      continue;
    }
    if (!quote && (c == ' ' || c == '\t' || c == '\n')) {
      isInWord = false;
      continue;
    }
    if (!isInWord)
      words.emplace_back();
    isInWord = true;
    if (mayEscape && (!quote || escapedInQuotes.find(command[i + 1]) != escapedInQuotes.npos))
      words.back() += command[++i];
    else if (quote ? c == quote : c == '\'' || c == '"')
      quote = quote ? '\0' : c;
    else
      words.back() += c;
  }
  return quote ? std::nullopt : std::optional(std::move(words));
}

} // namespace numan::frontend
