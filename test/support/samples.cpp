// Choosing and printing the domains under test.
#include "support/samples.h"

#include "cartesian/setup.h"
#include "core/derived.h"

#include <cctype>
#include <cstdlib>
#include <sstream>

namespace numan::test {
namespace {

bool exists(const std::string &name) {
  try {
    DomainKind::parse(name);
    return true;
  } catch (const UnknownName &) {
    return false;
  }
}

std::vector<std::string> sampleNames() {
  std::vector<std::string> names;
  if (const char *chosen = std::getenv("NUMAN_TEST_DOMAINS")) {
    std::istringstream words(chosen);
    for (std::string name; words >> name;)
      names.push_back(name);
    return names;
  }
  names = DomainKind::names();
  for (const char *name :
       {"box+grid", "poly+grid", "oct+par", "powerset(box)", "powerset(oct)", "powerset(poly-nnc)",
        "powerset(grid)", "direct(box,grid)", "smash(bds,grid)", "constraints(poly-nnc,grid)"})
    if (exists(name))
      names.emplace_back(name);
  return names;
}

} // namespace

SetupPtr DomainSample::setup() const {
  const DomainOptions options = {.integers = integers,
                                 .blockwise = factoring == Factoring::Blockwise};
  return (factoring == Factoring::None ? makeSetup : makeFactoredSetup)(DomainKind::parse(name),
                                                                        options);
}

std::string DomainSample::label() const {
  std::string text;
  for (const char c : name)
    if (c != ')')
      text += c == '+' ? "_plus_" : std::string(1, std::isalnum(c) ? c : '_');
  if (factoring != Factoring::None)
    text += factoring == Factoring::Default ? "_factored" : "_blockwise";
  return text + (integers ? "_integers" : "_rationals");
}

std::ostream &operator<<(std::ostream &out, const DomainSample &sample) {
  return out << sample.label();
}

std::vector<DomainSample> domainSamples() {
  std::vector<DomainSample> samples;
  for (const std::string &name : sampleNames())
    for (const bool integers : {false, true})
      samples.push_back({name, integers});
  return samples;
}

std::vector<DomainSample> basicDomainSamples() {
  std::vector<DomainSample> samples = domainSamples();
  std::erase_if(samples, [](const DomainSample &sample) {
    return !DomainKind::parse(sample.name).operands().empty();
  });
  return samples;
}

std::vector<DomainSample> factoredSamples() {
  std::vector<DomainSample> samples;
  for (DomainSample sample : domainSamples()) {
    sample.factoring = DomainSample::Factoring::Default;
    if (!areFactoredAlike(*sample.setup(), *makeSetup(DomainKind::parse(sample.name))))
      samples.push_back(sample);
    sample.factoring = DomainSample::Factoring::Blockwise;
    samples.push_back(sample);
  }
  return samples;
}

std::string describe(const Domain &value) {
  std::string text;
  forEachDisjunct(value, [&](const Domain &disjunct) {
    text += text.empty() ? "{" : " or {";
    for (const Constraint &constraint : disjunct.constraints())
      text += constraint.toString() + "; ";
    for (const Congruence &congruence : disjunct.congruences())
      text += congruence.toString() + "; ";
    text += "}";
  });
  return text.empty() ? "empty" : text;
}

} // namespace numan::test
