// Printing, dumping and loading a NumericSet.
#include "api/text.h"

#include "api/checks.h"
#include "core/derived.h"
#include "core/dump.h"

#include <ostream>

namespace numan {
namespace {

constexpr std::string_view magic = "numan-dump";
constexpr std::string_view version = "1";
constexpr std::string_view checksumWord = "checksum";

std::string checksumOf(std::string_view text) {
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const char c : text)
    if (c != '\r')
      hash = (hash ^ static_cast<unsigned char>(c)) * 0x100000001b3;
  return std::to_string(hash);
}

/// Checked before the value is read, so that no work is spent on a damaged one.
void checkChecksum(std::string_view text) {
  const std::size_t place = text.rfind(checksumWord);
  if (place == std::string_view::npos)
    throw DamagedDump("damaged dump: it is cut short before its checksum");
  const std::string_view rest = text.substr(place + checksumWord.size());
  if (rest.substr(0, rest.find_first_of("\r\n")) != " " + checksumOf(text.substr(0, place)))
    throw DamagedDump("damaged dump: the checksum does not match");
}

SetupPtr readSetup(DumpReader &in, DomainOptions options) {
  in.expect("domain");
  const std::string_view name = in.word();
  try {
    DomainKind::parse(name);
  } catch (const UnknownName &error) {
    in.fail(error.what());
  }
  const std::string_view numbers = in.word();
  if (numbers != "integers" && numbers != "rationals")
    in.fail("expected 'integers' or 'rationals'");
  options.integers = numbers == "integers";
  return checkedSetup(name, options);
}

std::string conjunctionText(const Domain &value, const VariableNames &names) {
  std::string text;
  const auto append = [&](const auto &conditions) {
    for (const auto &condition : conditions)
      text += (text.empty() ? "" : ", ") + condition.toString(names);
  };
  append(value.minimizedConstraints());
  append(value.congruences());
  return text.empty() ? "true" : text;
}

} // namespace

std::string sealDump(std::string_view text) {
  return std::string(text).append(checksumWord) + " " + checksumOf(text) + "\n";
}

std::string NumericSet::dump() const {
  DumpWriter out;
  out.word(magic);
  out.word(version);
  out.endLine();
  out.word("domain");
  out.word(kind().name());
  out.word(options().integers ? "integers" : "rationals");
  out.word("dimension");
  out.count(dimension());
  out.endLine();
  value_->dump(out);
  out.endLine();
  return sealDump(out.text());
}

NumericSet NumericSet::load(std::string_view text, const DomainOptions &options,
                            Dim dimensionLimit) {
  DumpReader in(text);
  in.expect(magic);
  if (in.word() != version)
    in.fail("this library reads version " + std::string(version) + " only");
  checkChecksum(text);
  const SetupPtr setup = readSetup(in, options);
  in.expect("dimension");
  const Dim dimension = in.count(maxDimension);
  if (dimension > dimensionLimit)
    in.fail("more dimensions than the limit of " + std::to_string(dimensionLimit));
  DomainPtr value = makeUniverse(setup, dimension);
  value->load(in);
  if (!value->checkInvariant())
    in.fail("the value breaks the invariant of its domain");
  in.expect(checksumWord);
  in.word();
  in.expectEnd();
  return NumericSet(std::move(value));
}

std::string NumericSet::toString(const VariableNames &names) const {
  std::vector<std::string> cases;
  forEachDisjunct(*value_,
                  [&](const Domain &part) { cases.push_back(conjunctionText(part, names)); });
  if (cases.size() <= 1)
    return cases.empty() ? "false" : cases.front();
  std::string text;
  for (const std::string &each : cases)
    text += (text.empty() ? "(" : " || (") + each + ")";
  return text;
}

std::ostream &operator<<(std::ostream &out, const NumericSet &set) { return out << set.toString(); }

} // namespace numan
