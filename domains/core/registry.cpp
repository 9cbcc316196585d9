// The table of domains, and the grammar of their names:
//
//   kind = atom {"+" atom}        atom = name ["(" kind {"," kind} ")"] | "(" kind ")"
#include "core/registry.h"

#include <algorithm>

namespace numan {

#define NUMAN_DOMAIN(name, factory, ...) NUMAN_COMBINATOR(name, 0, factory, __VA_ARGS__)
#define NUMAN_COMBINATOR(name, arity, factory, ...) DomainPtr factory(const SetupPtr &, Dim);
#include "registrations.inc"
#undef NUMAN_COMBINATOR

struct DomainKind::Data {
  std::string name;
  DomainFactory factory;
  std::vector<std::string> widenings;
  std::vector<DomainKind> operands;
  /// One bit for each Trait.
  unsigned traits;
};

struct KindAccess {
  using Data = DomainKind::Data;
  static DomainKind wrap(Data data) { return DomainKind(std::make_shared<Data>(std::move(data))); }
  static const DomainFactory &factory(const DomainKind &kind) { return kind.data_->factory; }
  static unsigned traits(const DomainKind &kind) { return kind.data_->traits; }
};

namespace {

constexpr unsigned bitsOf(std::initializer_list<Trait> traits) {
  unsigned bits = 0;
  for (const Trait trait : traits)
    bits |= 1U << static_cast<unsigned>(trait);
  return bits;
}

struct Entry {
  std::string_view name;
  std::size_t arity;
  DomainPtr (*factory)(const SetupPtr &, Dim);
  std::string_view widenings;
  unsigned traits;
};

constexpr Entry entries[] = {
#define NUMAN_COMBINATOR(name, arity, factory, widenings, ...)                                     \
  {name, arity, factory, widenings, bitsOf({__VA_ARGS__})},
#include "registrations.inc"
};

std::string listed(const std::vector<std::string> &words, std::string_view separator) {
  std::string text;
  for (const std::string &word : words)
    text.append(text.empty() ? "" : separator).append(word);
  return text;
}

std::vector<std::string> wordsOf(std::string_view text) {
  std::vector<std::string> words;
  while (!text.empty()) {
    const std::size_t length = std::min(text.find(' '), text.size());
    words.emplace_back(text.substr(0, length));
    text.remove_prefix(std::min(length + 1, text.size()));
  }
  return words;
}

std::string spelling(std::string_view name, const std::vector<std::string> &operands) {
  if (name == "+")
    return listed(operands, "+");
  return std::string(name) + (operands.empty() ? "" : "(" + listed(operands, ",") + ")");
}

bool isSum(std::string_view name, const std::vector<DomainKind> &operands) {
  return !operands.empty() && name.starts_with(operands.front().name() + "+");
}

/// Adds the widenings and the traits that a combination has from its operands.
DomainKind withInherited(KindAccess::Data data) {
  for (const DomainKind &operand : data.operands)
    for (const std::string &widening : operand.widenings())
      if (std::ranges::find(data.widenings, widening) == data.widenings.end())
        data.widenings.push_back(widening);
  unsigned any = 0, every = data.operands.empty() ? 0 : ~0U;
  for (const DomainKind &operand : data.operands) {
    any |= KindAccess::traits(operand);
    every &= KindAccess::traits(operand);
  }
  data.traits |= (any & bitsOf({Trait::Congruences})) | (every & bitsOf({Trait::NoInequalities}));
  if (isSum(data.name, data.operands))
    data.traits |= KindAccess::traits(data.operands.front()) & bitsOf({Trait::ChoosesDirections});
  return KindAccess::wrap(std::move(data));
}

class KindParser {
public:
  explicit KindParser(std::string_view text) : text_(text), rest_(text) {}

  DomainKind parseAll() {
    DomainKind kind = parseKind();
    skipSpaces();
    if (!rest_.empty())
      fail();
    return kind;
  }

private:
  static constexpr int maxAtoms = 16;

  DomainKind parseKind() {
    DomainKind kind = parseAtom();
    while (accept('+'))
      kind = build("+", {kind, parseAtom()});
    return kind;
  }

  DomainKind parseAtom() {
    if (++atoms_ > maxAtoms)
      fail("too many parts in domain");
    const std::string_view name = parseName();
    std::vector<DomainKind> operands;
    if (accept('(')) {
      do
        operands.push_back(parseKind());
      while (accept(','));
      if (!accept(')'))
        fail();
    }
    return name.empty() && operands.size() == 1 ? operands.front()
                                                : build(name, std::move(operands));
  }

  std::string_view parseName() {
    skipSpaces();
    const std::string_view name = rest_.substr(0, rest_.find_first_of("+(), "));
    rest_.remove_prefix(name.size());
    return name;
  }

  DomainKind build(std::string_view name, std::vector<DomainKind> operands) const {
    const Entry *entry = std::find_if(std::begin(entries), std::end(entries), [&](const Entry &e) {
      return e.name == name && e.arity == operands.size();
    });
    if (entry == std::end(entries))
      fail();
    std::vector<std::string> names;
    for (const DomainKind &operand : operands) {
      const bool bracketed =
          name == "+" && !names.empty() && isSum(operand.name(), operand.operands());
      names.push_back(bracketed ? "(" + operand.name() + ")" : operand.name());
    }
    return withInherited({spelling(name, names), entry->factory, wordsOf(entry->widenings),
                          std::move(operands), entry->traits});
  }

  void skipSpaces() { rest_.remove_prefix(std::min(rest_.find_first_not_of(' '), rest_.size())); }

  bool accept(char symbol) {
    skipSpaces();
    const bool found = rest_.starts_with(symbol);
    rest_.remove_prefix(found ? 1 : 0);
    return found;
  }

  [[noreturn]] void fail(const std::string &problem = "unknown domain") const {
    std::vector<std::string> choices = DomainKind::names();
    for (std::string &combinator : DomainKind::combinators())
      choices.push_back(std::move(combinator));
    throw UnknownName(problem + " '" + std::string(text_.substr(0, 80)) + "'; the choices are " +
                      listed(choices, ", "));
  }

  std::string_view text_;
  std::string_view rest_;
  int atoms_ = 0;
};

std::vector<std::string> spellings(bool combinators) {
  std::vector<std::string> result;
  for (const Entry &entry : entries) {
    std::vector<std::string> letters;
    while (letters.size() < entry.arity)
      letters.emplace_back(1, static_cast<char>('A' + letters.size()));
    if (combinators == (entry.arity > 0))
      result.push_back(spelling(entry.name, letters));
  }
  std::sort(result.begin(), result.end());
  return result;
}

} // namespace

DomainKind customKind(std::string name, DomainFactory factory, std::vector<std::string> widenings,
                      std::vector<DomainKind> operands, std::initializer_list<Trait> traits) {
  return withInherited({std::move(name), std::move(factory), std::move(widenings),
                        std::move(operands), bitsOf(traits)});
}

bool hasTrait(const DomainKind &kind, Trait trait) {
  return (KindAccess::traits(kind) & bitsOf({trait})) != 0;
}

DomainKind DomainKind::parse(std::string_view name) { return KindParser(name).parseAll(); }
std::vector<std::string> DomainKind::names() { return spellings(false); }
std::vector<std::string> DomainKind::combinators() { return spellings(true); }
const std::string &DomainKind::name() const { return data_->name; }
const std::vector<DomainKind> &DomainKind::operands() const { return data_->operands; }
const std::vector<std::string> &DomainKind::widenings() const { return data_->widenings; }

void DomainKind::checkWidening(std::string_view widening) const {
  const std::vector<std::string> &choices = widenings();
  if (!widening.empty() && std::find(choices.begin(), choices.end(), widening) == choices.end())
    throw UnknownName("unknown widening '" + std::string(widening) + "' for domain '" + name() +
                      "'; the choices are " + (choices.empty() ? "none" : listed(choices, ", ")));
}

SetupPtr makeSetup(const DomainKind &kind, const DomainOptions &options) {
  std::vector<SetupPtr> operands;
  for (const DomainKind &operand : kind.operands())
    operands.push_back(makeSetup(operand, options));
  return std::make_shared<DomainSetup>(DomainSetup{kind, options, std::move(operands)});
}

bool areFactoredAlike(const DomainSetup &a, const DomainSetup &b) {
  return (a.blocks == nullptr) == (b.blocks == nullptr) &&
         std::ranges::equal(a.operands, b.operands, [](const SetupPtr &x, const SetupPtr &y) {
           return areFactoredAlike(*x, *y);
         });
}

DomainPtr makeUniverse(const SetupPtr &setup, Dim dimension) {
  if (setup->makeFactored != nullptr)
    return setup->makeFactored(setup, dimension);
  return KindAccess::factory(setup->kind)(setup, dimension);
}

DomainPtr makeUniverse(std::string_view name, Dim dimension, const DomainOptions &options) {
  return makeUniverse(makeSetup(DomainKind::parse(name), options), dimension);
}

} // namespace numan
