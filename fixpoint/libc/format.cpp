#include "libc/format.h"

#include "semantics/access.h"
#include "semantics/clobber.h"
#include "semantics/memory.h"

#include <algorithm>

namespace numan::fixpoint {
namespace {

class Parser {
public:
  Parser(std::string_view text, Dialect dialect) : rest_(text), isScan_(dialect == Dialect::Scan) {}

  std::optional<Format> run() {
    Format format;
    while (!rest_.empty())
      if (next() != '%' || accept('%'))
        ++format.literals;
      else if (auto parsed = conversion())
        format.conversions.push_back(std::move(*parsed));
      else
        return std::nullopt;
    return format;
  }

private:
  char next() {
    const char first = rest_.empty() ? '\0' : rest_.front();
    rest_.remove_prefix(!rest_.empty());
    return first;
  }

  bool accept(char wanted) { return rest_.starts_with(wanted) && next(); }

  std::string takeAll(std::string_view characters) {
    const std::string_view taken = rest_.substr(0, rest_.find_first_not_of(characters));
    rest_.remove_prefix(taken.size());
    return std::string(taken);
  }

  Wide amount() {
    if (!isScan_ && accept('*'))
      return Conversion::starred;
    const std::string digits = takeAll("0123456789");
    Wide value = 0;
    for (const char digit : digits)
      value = std::min<Wide>(10 * value + (digit - '0'), INT64_MAX);
    return digits.empty() ? Conversion::absent : value;
  }

  bool skipScanSet() {
    accept('^');
    const std::size_t close = rest_.find(']', 1);
    rest_.remove_prefix(close == rest_.npos ? 0 : close + 1);
    return close != rest_.npos;
  }

  std::optional<Conversion> conversion() {
    Conversion result;
    if (const std::size_t end = rest_.find_first_not_of("0123456789");
        !isScan_ && end > 0 && end != rest_.npos && rest_[end] == '$') {
      result.number = amount();
      next();
    }
    result.flags = takeAll(isScan_ ? "*'" : "-+ #0'");
    result.width = amount();
    if (isScan_) {
      result.flags += takeAll("m");
    } else if (accept('.')) {
      const Wide precision = amount();
      result.precision = precision == Conversion::absent ? 0 : precision;
    }
    result.modifier = takeAll("hlLqjzt");
    result.letter = next();
    const bool isValid = result.isOneOf("diouxXaAeEfFgGcsCSpn") ||
                         (isScan_ ? result.letter == '[' && skipScanSet() : result.letter == 'm');
    // C libraries disagree on whether such a string is wide.
    if (result.isOneOf("cs[") && !result.modifier.empty() && result.modifier != "l")
      return std::nullopt;
    return isValid ? std::optional(result) : std::nullopt;
  }

  std::string_view rest_;
  const bool isScan_;
};

} // namespace

std::uint32_t Conversion::integerBits(const ir::Program &program) const {
  if (modifier.empty())
    return 32;
  if (modifier.front() == 'h')
    return modifier == "h" ? 16 : 8;
  if (modifier == "z" || modifier == "t")
    return program.pointerBits;
  return modifier == "l" ? program.longBits : 64;
}

Offset Conversion::unit(const ir::Program &program) const {
  return modifier == "l" || isOneOf("CS") ? program.wcharBits / 8 : 1;
}

std::optional<Format> parseFormat(std::string_view text, Dialect dialect) {
  return Parser(text, dialect).run();
}

void forEachFormat(LibraryCall &call, std::size_t index, Dialect dialect,
                   const std::function<void(LibraryCall &, const Format *)> &use) {
  const auto texts = spellings(call.step, call.string(index).pointer, call.unit());
  if (call.step.isOver())
    return;
  if (!texts)
    return use(call, nullptr);
  const auto useText = [&](LibraryCall &outcome, const std::string &text) {
    const auto format = parseFormat(text, dialect);
    use(outcome, format ? &*format : nullptr);
  };
  for (std::size_t other = 1; other < texts->size(); ++other)
    call.fork([&](LibraryCall &outcome) { useText(outcome, (*texts)[other]); });
  useText(call, texts->front());
}

void passToUnknownFormat(LibraryCall &call, std::size_t first, const Range &most) {
  Step &step = call.step;
  call.assume(Assumption::UnknownFormat);
  for (std::size_t index = first; index < call.count() && !step.isOver(); ++index) {
    if (call.type(index).kind != ir::Type::Pointer)
      continue;
    Operand place{call.buffer(index, Operand::within(Range::atLeast(0))).value};
    if (place.value.kind == Value::Address) {
      std::vector<RegionId> writable(place.value.targets.begin(), place.value.targets.end());
      std::erase_if(writable, [&](RegionId id) { return !isWritable(step.pass, id); });
      if (writable.empty())
        continue;
      place.value.targets = Targets(std::move(writable));
    }
    scramble(step, place, Operand::within(most));
  }
}

void skipArguments(LibraryCall &call, std::size_t first) {
  for (std::size_t index = first; index < call.count(); ++index)
    if (call.type(index).kind == ir::Type::Pointer)
      call.skip(index);
}

} // namespace numan::fixpoint
