// PPL's side of the benchmark. Its operands are closed or minimised before the clock starts.
#include "rivals.h"

#include "support/ppl.h"

#include <type_traits>

namespace numan::test {
namespace {

template <class PplSet> void fill(PplSet &result, const NumericSet &set) {
  result.refine_with_constraints(toPpl(set.constraints()));
  if constexpr (std::is_same_v<PplSet, ppl::Grid>) {
    for (const Congruence &congruence : set.congruences())
      result.add_congruence(toPpl(congruence));
    for (Dim variable = 0; variable < set.dimension() && set.options().integers; ++variable)
      result.add_congruence(ppl::Variable(variable) %= 0);
    result.minimized_congruences();
    result.minimized_grid_generators();
  } else if constexpr (std::is_base_of_v<ppl::Polyhedron, PplSet>) {
    result.minimized_constraints();
    result.minimized_generators();
  }
  result.is_empty();
}

template <class PplSet, bool integerVariant = false> Run runPpl(const SetPairs &pairs) {
  std::vector<std::pair<PplSet, PplSet>> operands;
  operands.reserve(pairs.size());
  for (const auto &[a, b] : pairs) {
    auto &[first, second] = operands.emplace_back(PplSet(a.dimension()), PplSet(a.dimension()));
    fill(first, a);
    fill(second, b);
  }
  return timeDecisions(operands, [](PplSet &a, const PplSet &b) {
    if constexpr (integerVariant)
      return a.integer_upper_bound_assign_if_exact(b);
    else
      return a.upper_bound_assign_if_exact(b);
  });
}

} // namespace

Rival rivalOf(const DomainSample &sample) {
  const std::string &name = sample.name;
  if (name == "grid")
    return {"Grid", true, runPpl<ppl::Grid>};
  if (sample.integers) {
    if (name == "bds")
      return {"BD_Shape<mpz>", true, runPpl<ppl::BD_Shape<mpz_class>, true>};
    if (name == "oct")
      return {"Octagonal_Shape<mpz>", true, runPpl<ppl::Octagonal_Shape<mpz_class>, true>};
    return {"", false, nullptr};
  }
  if (name == "box")
    return {"Rational_Box", true, runPpl<ppl::Rational_Box>};
  if (name == "bds")
    return {"BD_Shape<mpq>", true, runPpl<ppl::BD_Shape<mpq_class>>};
  if (name == "oct")
    return {"Octagonal_Shape<mpq>", true, runPpl<ppl::Octagonal_Shape<mpq_class>>};
  if (name == "poly-nnc" || name == "par-box")
    return {"NNC_Polyhedron", name == "poly-nnc", runPpl<ppl::NNC_Polyhedron>};
  return {"C_Polyhedron", name == "poly", runPpl<ppl::C_Polyhedron>};
}

} // namespace numan::test
