#include "report/code_spans.h"

#include "report/comments.h"
#include "support/text.h"

#include <llvm/ADT/StringExtras.h>

#include <algorithm>

namespace numan::driver {
namespace {

class SpanFinder {
public:
  CodeSpans run(std::string_view code) {
    bool isDirective = false;
    for (const std::string_view text : splitLines(code)) {
      ++line_;
      isDirective |= trim(text).starts_with('#');
      for (std::size_t at = 0; !isDirective && at < text.size();)
        see(takeToken(text, at));
      isDirective &= text.ends_with('\\');
    }
    return std::move(spans_);
  }

private:
  static std::string_view takeToken(std::string_view text, std::size_t &at) {
    const auto isInWord = [&] {
      return at < text.size() && (llvm::isAlnum(text[at]) || text[at] == '_');
    };
    const std::size_t start = at;
    while (isInWord())
      ++at;
    at += at == start;
    return text.substr(start, at - start);
  }

  void see(std::string_view token) {
    if (isSpace(token[0]))
      return;
    if (first_ == 0) {
      first_ = line_;
      head_ = token;
    }
    const bool isData = depth_ > 0 || previous_ == "=";
    if (token == "(" || token == "[" || (token == "{" && isData)) {
      ++depth_;
    } else if (token == ")" || token == "]" || (token == "}" && depth_ > 0)) {
      depth_ = std::max(depth_ - 1, 0);
      if (depth_ == 0 && llvm::is_contained({"if", "for", "while", "switch"}, head_))
        endStatement();
    } else if (token == "{" || token == "}") {
      seeBrace(token == "{");
    } else if (depth_ == 0 && (token == ";" || token == "else" || token == "do" ||
                               (token == ":" && (head_ == "case" || head_ == previous_)))) {
      endStatement();
    }
    previous_ = token;
  }

  void seeBrace(bool opens) {
    if (opens && blocks_++ == 0)
      functionStart_ = first_;
    else if (!opens && blocks_ > 0 && --blocks_ == 0)
      spans_.functions.push_back({functionStart_, line_});
    endStatement();
  }

  void endStatement() { spans_.statements.push_back({std::exchange(first_, 0), line_}); }

  CodeSpans spans_;
  std::uint32_t line_ = 0, first_ = 0, functionStart_ = 0;
  std::string_view head_, previous_; ///< The statement's first token, and the last one seen.
  int depth_ = 0, blocks_ = 0;       ///< The open brackets in the statement, and those around it.
};

} // namespace

CodeSpans findCodeSpans(std::string_view source) { return SpanFinder().run(bareCode(source)); }

LineSpan spanAround(const std::vector<LineSpan> &spans, std::uint32_t line) {
  LineSpan whole{line, line};
  for (auto span = std::ranges::lower_bound(spans, line, {}, &LineSpan::last);
       span != spans.end() && span->first <= line; ++span)
    whole = {std::min(whole.first, span->first), span->last};
  return whole;
}

} // namespace numan::driver
