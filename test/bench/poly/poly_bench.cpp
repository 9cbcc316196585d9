// Conversions and hulls of dense random polyhedra in 4 to 10 dimensions, here and in PPL. Each side
// starts from its own constraints or generators and ends with a minimal system; the systems are
// then compared.
#include "support/cpu_time.h"
#include "support/ppl.h"
#include "support/random.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>

namespace numan::test {
namespace {

enum class Form { Points, Constraints };

struct Family {
  std::string_view name;
  Form input;
  /// With two operands, the result is their hull.
  int operands;
  Form output;
  std::int64_t maxCoefficient;
  bool closed;
  /// The rows of each operand in 4, 6, 8 and 10 dimensions.
  std::vector<std::size_t> rows;
};

const Family families[] = {
    {"points to facets", Form::Points, 1, Form::Constraints, 10, true, {40, 30, 24, 22}},
    {"facets to vertices", Form::Constraints, 1, Form::Points, 10, true, {40, 30, 24, 22}},
    {"hull of point sets", Form::Points, 2, Form::Constraints, 10, true, {20, 15, 12, 12}},
    {"hull of facet sets", Form::Constraints, 2, Form::Constraints, 10, true, {9, 8, 9, 10}},
    {"points to facets, 20 bits",
     Form::Points,
     1,
     Form::Constraints,
     1000000,
     true,
     {40, 30, 22, 20}},
    {"facets to vertices, 20 bits",
     Form::Constraints,
     1,
     Form::Points,
     1000000,
     true,
     {40, 30, 22, 20}},
    // In 10 dimensions, PPL's minimisation of such a hull outlasts the run.
    {"hull, not closed", Form::Points, 2, Form::Constraints, 10, false, {12, 9, 9}},
};

struct Operand {
  std::vector<Constraint> constraints;
  std::vector<Generator> generators;
  ppl::Constraint_System pplConstraints;
  ppl::Generator_System pplGenerators;
};

Operand randomOperand(const Family &family, Dim dimension, Random &random) {
  const std::int64_t most = family.maxCoefficient;
  Operand operand;
  for (std::size_t row = 0; row < family.rows[(dimension - 4) / 2]; ++row) {
    LinearExpr vector;
    for (Dim variable = 0; variable < dimension; ++variable)
      vector.setCoefficient(variable, random.between(-most, most));
    if (family.input == Form::Constraints) {
      operand.constraints.push_back(vector <= random.between(most, 2 * most));
      operand.pplConstraints.insert(toPpl(operand.constraints.back()));
    } else {
      const bool attained = family.closed || row % 2 == 0;
      operand.generators.push_back(attained ? Generator::point(vector)
                                            : Generator::closurePoint(vector));
      operand.pplGenerators.insert(toPpl(operand.generators.back()));
    }
  }
  return operand;
}

DomainPtr runOurs(const Family &family, const SetupPtr &setup, Dim dimension,
                  std::span<const Operand> operands) {
  DomainPtr result;
  for (const Operand &operand : operands) {
    DomainPtr value = makeUniverse(setup, dimension);
    if (family.input == Form::Points)
      value->setEmpty();
    value->addGenerators(operand.generators);
    value->assumeAll(operand.constraints);
    if (result)
      result->join(*value);
    else
      result = std::move(value);
  }
  if (family.output == Form::Points)
    result->generators();
  else
    result->minimizedConstraints();
  return result;
}

template <class Polyhedron>
std::shared_ptr<ppl::Polyhedron> buildPpl(const Family &family, Dim dimension,
                                          std::span<const Operand> operands) {
  std::shared_ptr<Polyhedron> result;
  for (const Operand &operand : operands) {
    const bool fromPoints = family.input == Form::Points;
    auto value = std::make_shared<Polyhedron>(dimension, fromPoints ? ppl::EMPTY : ppl::UNIVERSE);
    if (fromPoints)
      value->add_generators(operand.pplGenerators);
    else
      value->add_constraints(operand.pplConstraints);
    if (result)
      result->poly_hull_assign(*value);
    else
      result = std::move(value);
  }
  return result;
}

/// Whether our value satisfies PPL's constraints and contains its generators.
bool areEqual(const Domain &ours, const ppl::Constraint_System &pplConstraints,
              const ppl::Generator_System &pplGenerators) {
  const DomainPtr fromConstraints = ours.universe(ours.dimension()), fromGenerators = ours.clone();
  fromConstraints->assumeAll(fromPpl(pplConstraints));
  std::vector<Generator> generators;
  for (const ppl::Generator &generator : pplGenerators)
    generators.push_back(fromPpl(generator));
  fromGenerators->setEmpty();
  fromGenerators->addGenerators(generators);
  return fromConstraints->includes(ours) && ours.includes(*fromGenerators);
}

double secondsOf(const std::function<void()> &run) { return test::microsecondsPerCall(run) / 1e6; }

struct Timing {
  double ours = 0, theirs = 0;
  std::size_t rows = 0;
  bool equal = true;
};

Timing measure(const Family &family, Dim dimension) {
  const SetupPtr setup = makeSetup(DomainKind::parse(family.closed ? "poly" : "poly-nnc"));
  Random random(dimension);
  Timing total;
  for (int sample = 0; sample < 2; ++sample) {
    std::vector<Operand> operands;
    for (int i = 0; i < family.operands; ++i)
      operands.push_back(randomOperand(family, dimension, random));
    DomainPtr ours;
    std::shared_ptr<ppl::Polyhedron> theirs;
    const auto rival = family.closed ? buildPpl<ppl::C_Polyhedron> : buildPpl<ppl::NNC_Polyhedron>;
    total.ours += secondsOf([&] { ours = runOurs(family, setup, dimension, operands); });
    total.theirs += secondsOf([&] {
      theirs = rival(family, dimension, operands);
      if (family.output == Form::Points)
        theirs->minimized_generators();
      else
        theirs->minimized_constraints();
    });
    total.rows = std::max({total.rows, ours->constraints().size(), ours->generators().size()});
    // Minimising the constraints may make PPL drop its generators, which are dear to find again.
    const auto fresh = family.output == Form::Points ? theirs : rival(family, dimension, operands);
    total.equal = total.equal && areEqual(*ours, theirs->constraints(), fresh->generators());
  }
  return total;
}

/// Runs the families whose names contain `filter`.
int run(std::string_view filter) {
  fmt::print("Dense random polyhedra\n{:<28}{:>4}{:>7}{:>11}{:>11}{:>9}\n", "family", "dim", "rows",
             "numan ms", "PPL ms", "speed-up");
  double logSum = 0, least = INFINITY;
  int cases = 0;
  bool equal = true;
  for (const Family &family : families)
    for (Dim dimension = 4;
         dimension < 4 + 2 * family.rows.size() && family.name.find(filter) != filter.npos;
         dimension += 2, ++cases) {
      const Timing timing = measure(family, dimension);
      const double ratio = timing.theirs / timing.ours;
      fmt::print("{:<28}{:>4}{:>7}{:>11.3f}{:>11.3f}{:>9.1f}{}\n", family.name, dimension,
                 timing.rows, timing.ours * 1e3, timing.theirs * 1e3, ratio,
                 timing.equal ? "" : "  DIFFERENT");
      logSum += std::log(ratio);
      least = std::min(least, ratio);
      equal = equal && timing.equal;
    }
  if (cases > 0)
    fmt::print("geometric mean {:.1f} (target 3), least {:.1f} (target 1)\n",
               std::exp(logSum / cases), least);
  return equal ? 0 : 1;
}

} // namespace
} // namespace numan::test

int main(int argc, char **argv) {
  const bool filtered = argc > 2 && std::string_view(argv[1]) == "--only";
  return numan::test::run(filtered ? argv[2] : "");
}
