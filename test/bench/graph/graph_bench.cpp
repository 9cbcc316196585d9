// Octagons beside PPL's, and the vector kernels beside the portable ones.
// Each timed operation copies a closed operand and ends with a closed result.
#include "graph/shape.h"
#include "support/cpu_time.h"
#include "support/ppl.h"
#include "support/shapes.h"

#include <array>
#include <cstdlib>
#include <fmt/core.h>
#include <string>

namespace numan::test {
namespace {

enum Operation { Closure, Join, Assignment, Widening, OperationCount };
constexpr const char *operationNames[] = {"closure", "join", "assignment", "widening"};
using System = std::vector<Constraint>;

void require(bool holds, const char *what) {
  if (holds)
    return;
  fmt::print("results differ: {}\n", what);
  std::exit(1);
}

/// `looser` is `first` with a tenth of its bounds raised; `second` is drawn afresh.
struct Workload {
  Dim dimension;
  System first, second, looser;
};

/// Dense: half of all the arcs. Sparse: a quarter of the arcs within groups of four variables, and
/// few unary bounds. Constants are multiples of four units, so that PPL's integer types never
/// round.
Workload makeWorkload(Dim dimension, bool dense, const Rational &unit) {
  Random random(dimension);
  Workload workload{dimension};
  const auto offer = [&](const LinearExpr &form, std::size_t rarity) {
    const auto bound = [&] { return Rational(4 * random.between(25, 250)) * unit; };
    if (random.oneIn(rarity)) {
      const Rational limit = bound();
      const bool raised = workload.first.size() % 10 == 0;
      workload.first.push_back(Constraint::atMost(form, limit));
      workload.looser.push_back(Constraint::atMost(form, raised ? limit + limit : limit));
    }
    if (random.oneIn(rarity))
      workload.second.push_back(Constraint::atMost(form, bound()));
  };
  for (Dim a = 0; a < dimension; ++a) {
    for (const int sign : {1, -1}) {
      offer(sign * Variable(a), dense ? 2 : 16);
      for (Dim b = dense ? 0 : a - a % 4; b < a; ++b) {
        offer(sign * Variable(a) + Variable(b), dense ? 2 : 4);
        offer(sign * Variable(a) - Variable(b), dense ? 2 : 4);
      }
    }
  }
  return workload;
}

struct Outcome {
  std::array<double, OperationCount> times;
  std::array<DomainPtr, OperationCount> results;
};

Outcome runOurs(const Workload &workload, bool integers,
                const graph::Kernels<graph::Word> &kernels) {
  const auto make = [&](const System &system) {
    DomainPtr value = graph::makeShape(setupOf("oct", integers), workload.dimension, true, kernels);
    value->assumeAll(system);
    return value;
  };
  const DomainPtr first = make(workload.first), second = make(workload.second);
  const DomainPtr looser = make(workload.looser);
  const LinearExpr step = Variable(0) + 4, copy = 8 - Variable(2);
  const auto run = [&](std::size_t operation) {
    DomainPtr value = first->clone();
    if (operation == Closure) {
      value->meet(*second);
    } else if (operation == Join) {
      value->join(*second);
    } else if (operation == Assignment) {
      value->assign(0, step, 1);
      value->assign(1, copy, 1);
    } else {
      value->widenBy(*looser, "bhmz05");
    }
    return value;
  };
  Outcome outcome;
  for (std::size_t operation = 0; operation < OperationCount; ++operation) {
    outcome.times[operation] = microsecondsPerCall([&] { run(operation); });
    outcome.results[operation] = run(operation);
  }
  return outcome;
}

/// PPL's times, once its results are found to equal ours.
template <class Number>
std::array<double, OperationCount> runPpl(const Workload &workload, const Outcome &ours) {
  using Shape = ppl::Octagonal_Shape<Number>;
  const auto make = [&](const System &system) {
    Shape shape(workload.dimension);
    shape.add_constraints(toPpl(system));
    require(!shape.is_empty(), "an operand is empty");
    return shape;
  };
  const Shape first = make(workload.first), second = make(workload.second);
  const Shape looser = make(workload.looser);
  const ppl::Linear_Expression step = ppl::Variable(0) + 4, copy = 8 - ppl::Variable(2);
  const auto run = [&](std::size_t operation) {
    Shape shape = operation == Widening ? looser : first;
    if (operation == Closure) {
      shape.intersection_assign(second);
    } else if (operation == Join) {
      shape.upper_bound_assign(second);
    } else if (operation == Assignment) {
      shape.affine_image(ppl::Variable(0), step);
      shape.affine_image(ppl::Variable(1), copy);
    } else {
      // Widening reduces its older operand in place.
      shape.BHMZ05_widening_assign(Shape(first));
    }
    require(!shape.is_empty(), "a result is empty");
    return shape;
  };
  std::array<double, OperationCount> times;
  for (std::size_t operation = 0; operation < OperationCount; ++operation) {
    Shape result;
    times[operation] = microsecondsPerCall([&] { run(operation).m_swap(result); });
    const Domain &expected = *ours.results[operation];
    require(valueOf(expected.setup(), workload.dimension, fromPpl(result.constraints()))
                ->equals(expected),
            operationNames[operation]);
  }
  return times;
}

void compareFamily(Dim dimension, bool dense, std::vector<Ratios> &ratios) {
  const auto &kernels = graph::availableKernels();
  const Workload whole = makeWorkload(dimension, dense, 1);
  const Workload fractional = makeWorkload(dimension, dense, Rational(1, 24));
  const Outcome integer = runOurs(whole, true, *kernels[0]);
  const Outcome rational = runOurs(fractional, false, *kernels[0]);
  std::vector times{runPpl<mpq_class>(fractional, rational), runPpl<mpz_class>(whole, integer),
                    runPpl<std::int64_t>(whole, integer)};
  for (std::size_t k = 1; k < kernels.size(); ++k) {
    const Outcome other = runOurs(whole, true, *kernels[k]);
    times.push_back(other.times);
    for (std::size_t operation = 0; operation < OperationCount; ++operation)
      require(other.results[operation]->equals(*integer.results[operation]), kernels[k]->name);
  }
  for (std::size_t operation = 0; operation < OperationCount; ++operation) {
    fmt::print("\n{:3} {:7}{:13}{:12.2f}", dimension, dense ? "dense" : "sparse",
               operationNames[operation], integer.times[operation]);
    for (std::size_t r = 0; r < ratios.size(); ++r) {
      const double ours = (r == 0 ? rational : integer).times[operation];
      fmt::print("{:11.1f}", ratios[r].add(times[r][operation] / ours));
    }
  }
}

void compareOperations() {
  const auto &kernels = graph::availableKernels();
  std::vector<std::string> rivals{"mpq_class", "mpz_class", "int64_t"};
  for (std::size_t k = 1; k < kernels.size(); ++k)
    rivals.emplace_back(kernels[k]->name);
  std::vector<Ratios> ratios(rivals.size());
  fmt::print("Octagons with the {} kernels: times as fast as PPL's types and our other kernels\n"
             "{:24}{:>12}",
             kernels[0]->name, "", "integer, us");
  for (const std::string &rival : rivals)
    fmt::print("{:>11}", rival);
  for (const Dim dimension : {8U, 32U, 128U})
    for (const bool dense : {true, false})
      compareFamily(dimension, dense, ratios);
  fmt::print("\n{:36}", "geometric mean");
  for (const Ratios &ratio : ratios)
    fmt::print("{:11.1f}", ratio.mean());
  fmt::print("\n{:36}{:11}{:11}{:11}\n", "target", 10, 10, 3);
}

} // namespace
} // namespace numan::test

int main() { numan::test::compareOperations(); }
