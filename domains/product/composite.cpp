// Partitions, progressions and tokens for composite domains.
#include "product/composite.h"

#include "core/derived.h"

#include <algorithm>
#include <numeric>

namespace numan {

Parts commonBlocks(std::span<const Domain *const> values) {
  std::vector<Dim> leader(values.front()->dimension());
  std::iota(leader.begin(), leader.end(), 0);
  for (const Domain *value : values)
    for (const std::vector<Dim> &part : value->independentBlocks())
      for (const Dim member : part)
        if (const auto [low, high] = std::minmax({leader[member], leader[part.front()]});
            low != high)
          std::replace(leader.begin(), leader.end(), high, low);
  Parts parts(leader.size());
  for (Dim variable = 0; variable < leader.size(); ++variable)
    parts[leader[variable]].push_back(variable);
  std::erase_if(parts, [](const std::vector<Dim> &part) { return part.empty(); });
  return parts;
}

Rational rationalGcd(const Rational &a, const Rational &b) {
  return {gcd(a.numerator(), b.numerator()), lcm(a.denominator(), b.denominator())};
}

Frequency progression(const Rational &modulus, const Rational &member) {
  return {modulus, modulus.isZero() ? member : member - modulus * (member / modulus).floor()};
}

Interval roundedTo(const Interval &values, const Frequency &frequency) {
  const auto &[modulus, residue] = frequency;
  if (modulus.isZero())
    return values.meet(Interval::point(residue));
  if (modulus == 1 && residue.isZero())
    return values.integerHull();
  return values.shifted(-residue)
      .scaled(1 / modulus)
      .integerHull()
      .scaled(modulus)
      .shifted(residue);
}

void widenOrSpendToken(Domain &value, const Domain &next, const WideningRequest &request,
                       const std::function<void(const WideningRequest &)> &widen) {
  DomainPtr joined;
  if (request.tokens && *request.tokens > 0) {
    joined = value.clone();
    joined->join(next);
  }
  WideningRequest plain = request;
  plain.tokens = nullptr;
  widen(plain);
  if (joined && !joined->includes(value)) {
    --*request.tokens;
    overwrite(value, *joined);
  }
}

} // namespace numan
