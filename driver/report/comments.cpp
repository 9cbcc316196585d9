// A scanner that knows only comments and literals, one line at a time.
#include "report/comments.h"

#include "support/text.h"

#include <algorithm>

namespace numan::driver {
namespace {

class Scanner {
public:
  void scanLine(std::string_view line) {
    ++lineNumber_;
    bool hasCode = false;
    for (std::size_t at = 0; at < line.size();) {
      if (closer_ == "*/" || closer_ == "\n") {
        at = scanComment(line, at);
      } else if (!closer_.empty()) {
        hasCode = true;
        if (line[at] == closer_.front())
          closer_ = {};
        at += line[at] == '\\' ? 2 : 1;
      } else if (line.substr(at, 2) == "//" || line.substr(at, 2) == "/*") {
        closer_ = line[at + 1] == '/' ? "\n" : "*/";
        at += 2;
      } else {
        hasCode |= !isSpace(line[at]);
        code += line[at];
        if (line[at] == '"' || line[at] == '\'')
          closer_ = line.substr(at, 1);
        ++at;
      }
    }
    code += '\n';
    // Only a block comment goes on without a backslash; a stray apostrophe must not.
    if (closer_ != "*/" && !line.ends_with('\\'))
      closer_ = {};
    for (; hasCode && placed_ < comments_.size(); ++placed_)
      comments_[placed_].codeLine = lineNumber_;
  }

  std::vector<Comment> take() { return std::move(comments_); }

  std::string code;

private:
  std::size_t scanComment(std::string_view line, std::size_t start) {
    const std::size_t end = std::min(line.find(closer_, start), line.size());
    comments_.push_back(
        {line.substr(start, end - start), lineNumber_, static_cast<std::uint32_t>(start + 1)});
    if (end < line.size())
      closer_ = {};
    return end + 2;
  }

  std::vector<Comment> comments_;
  std::size_t placed_ = 0;  ///< How many comments know their line of code.
  std::string_view closer_; ///< What ends the open comment or literal; empty in code.
  std::uint32_t lineNumber_ = 0;
};

} // namespace

std::vector<Comment> findComments(std::string_view source) {
  Scanner scanner;
  for (const std::string_view line : splitLines(source))
    scanner.scanLine(line);
  return scanner.take();
}

std::string bareCode(std::string_view source) {
  Scanner scanner;
  for (const std::string_view line : splitLines(source))
    scanner.scanLine(line);
  return std::move(scanner.code);
}

} // namespace numan::driver
