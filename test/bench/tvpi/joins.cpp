// The planar hull of TVPI and the inversion join, beside the convex hull, and a TVPI fixpoint
// beside cheaper domains, in CPU time.
// With --full, PPL runs on the largest polygons too, which takes minutes.
#include "support/cpu_time.h"
#include "support/ppl.h"
#include "support/random.h"

#include <fmt/core.h>

#include <cmath>
#include <functional>
#include <numbers>
#include <stdexcept>

namespace numan::test {
namespace {

using Constraints = std::vector<Constraint>;

double milliseconds(const std::function<void()> &run) {
  return test::microsecondsPerCall(run) / 1e3;
}

void require(bool condition, const char *message) {
  if (!condition)
    throw std::runtime_error(message);
}

DomainPtr valueOf(std::string_view domain, Dim dimension, const Constraints &system,
                  const DomainOptions &options = {}) {
  DomainPtr value = makeUniverse(domain, dimension, options);
  value->assumeAll(system);
  return value;
}

ppl::C_Polyhedron minimizedPolyhedron(Dim dimension, const Constraints &system) {
  ppl::C_Polyhedron result(dimension);
  result.add_constraints(toPpl(system));
  result.minimized_constraints();
  return result;
}

Constraints sorted(Constraints system) {
  std::sort(system.begin(), system.end());
  return system;
}

// Tangents of a circle, in a random order. Each one is an edge.
Constraints tangents(Random &random, int count, double phase, double centre) {
  constexpr double radius = 1e7, length = 1e5;
  Constraints system;
  for (int k = 0; k < count; ++k) {
    const double angle = 2 * std::numbers::pi * (k + phase) / count;
    const double a = std::round(length * std::cos(angle)), b = std::round(length * std::sin(angle));
    system.push_back(std::llround(a) * Variable(0) + std::llround(b) * Variable(1) <=
                     std::llround(radius * std::hypot(a, b) + centre * (a + b)));
    std::swap(system.back(), system[random.below(system.size())]);
  }
  return system;
}

// Every point of the operands satisfies the hull's edges, and each edge touches one of them.
void checkTight(const Domain &hull, const Domain &first, const Domain &second) {
  require(hull.includes(first) && hull.includes(second), "the hull lost a point");
  const Constraints edges = hull.constraints();
  for (std::size_t k = 0; k < edges.size(); k += edges.size() / 50) {
    const LinearExpr &expr = edges[k].expr();
    require(first.bounds(expr).join(second.bounds(expr)).upper().value.isZero(), "a loose edge");
  }
}

void planarRow(int count, bool withPpl) {
  Random random(count);
  const Constraints left = tangents(random, count, 0.25, 0);
  const Constraints right = tangents(random, count, 0.75, 3e6);
  const DomainPtr first = valueOf("tvpi", 2, left), second = valueOf("tvpi", 2, right);
  DomainPtr hull;
  const double alone = milliseconds([&] {
    hull = first->clone();
    hull->join(*second);
  });
  const double whole =
      milliseconds([&] { valueOf("tvpi", 2, left)->join(*valueOf("tvpi", 2, right)); });
  checkTight(*hull, *first, *second);
  const double scale = 1e6 / (count * std::log2(count));
  fmt::print("{:>7} {:>9.3f} {:>9.1f} {:>10.3f} {:>9.1f}", count, alone, alone * scale, whole,
             whole * scale);
  if (withPpl) {
    const ppl::C_Polyhedron p = minimizedPolyhedron(2, left), q = minimizedPolyhedron(2, right);
    Constraints expected;
    const double rival = milliseconds([&] {
      ppl::C_Polyhedron result = p;
      result.poly_hull_assign(q);
      expected = fromPpl(result.minimized_constraints());
    });
    Constraints edges = hull->constraints();
    std::erase_if(edges, [](const Constraint &c) { return c.expr().terms().size() == 1; });
    require(sorted(edges) == sorted(expected), "the planar hull differs from PPL's");
    fmt::print(" {:>10.1f} {:>9.0f}", rival, rival / alone);
  }
  fmt::print("\n");
}

void planarHulls(bool full) {
  fmt::print("Planar hull of two n-gons, in ms; `sorting` also builds them from shuffled edges\n");
  fmt::print("{:>7} {:>9} {:>9} {:>10} {:>9} {:>10} {:>9}\n", "n", "hull", "ns/nlgn", "sorting",
             "ns/nlgn", "PPL hull", "PPL/hull");
  for (const int count : {1000, 2000, 5000, 10000})
    planarRow(count, full || count <= 2000);
}

// The invariant of a loop over counters that each may or may not advance, so all are related.
DomainPtr counterInvariant(std::string_view domain, Dim dimension) {
  DomainPtr head = makeUniverse(domain, dimension, {.integers = true});
  for (Dim k = 0; k < dimension; ++k)
    head->assign(k, 0, 1);
  const Constraint guard = Variable(0) <= 99, threshold = Variable(0) <= 100;
  for (;;) {
    const DomainPtr next = head->clone();
    next->assume(guard);
    for (Dim k = 1; k < dimension; ++k) {
      const DomainPtr taken = next->clone();
      taken->assume(Variable(k) <= Variable(k - 1) + 5);
      taken->assign(k, Variable(k) + 1 + k % 3, 1);
      next->join(*taken);
    }
    next->assign(0, Variable(0) + 1, 1);
    if (head->includes(*next))
      return head;
    head->widen(*next, {.thresholds = {&threshold, 1}});
  }
}

void loopAnalyses() {
  fmt::print("\nThe fixpoint of a loop over related integer counters, in ms\n");
  fmt::print("{:>4} {:>9} {:>9} {:>9} {:>9}\n", "dim", "box", "oct", "tvpi", "tvpi/oct");
  for (const Dim dimension : {2, 4, 8, 12}) {
    require(counterInvariant("tvpi", dimension)->entails(Variable(1) <= 2 * Variable(0)),
            "TVPI lost the loop's invariant");
    const auto timed = [&](std::string_view domain) {
      return milliseconds([&] { counterInvariant(domain, dimension); });
    };
    const double box = timed("box"), oct = timed("oct"), own = timed("tvpi");
    fmt::print("{:>4} {:>9.4f} {:>9.4f} {:>9.4f} {:>9.1f}\n", dimension, box, oct, own, own / oct);
  }
}

// A cube, moved by one in its first `moved` dimensions.
Constraints cube(Dim dimension, Dim moved) {
  Constraints system;
  for (Dim k = 0; k < dimension; ++k) {
    const int corner = k < moved ? 1 : 0;
    system.insert(system.end(), {Variable(k) >= corner, Variable(k) <= corner + 10});
  }
  return system;
}

// The same cube in skewed coordinates, so that no variable is independent of the others.
Constraints skewed(Dim dimension, Constraints system) {
  for (Constraint &constraint : system) {
    const auto [variable, sign] = constraint.expr().terms().front();
    if (variable + 1 < dimension)
      constraint = constraint.expr() + 2 * sign * Variable(variable + 1) <= 0;
  }
  return system;
}

Constraints densePolytope(Random &random, Dim dimension) {
  const Coordinates centre = random.point(dimension, true);
  Constraints system;
  for (Dim k = 0; k < 3 * dimension; ++k) {
    const LinearExpr form = random.form(dimension, FormShape::General, 5);
    system.push_back(Constraint::atMost(form, form.evaluate(centre) + random.between(5, 20)));
  }
  return system;
}

// Each contender goes from two lists of constraints to the minimal constraints of its join.
void inversionRow(std::string_view family, Dim dimension, const Constraints &left,
                  const Constraints &right) {
  Constraints result;
  const auto timed = [&](std::string_view domain, const DomainOptions &options) {
    return milliseconds([&] {
      const DomainPtr value = valueOf(domain, dimension, left, options);
      value->join(*valueOf(domain, dimension, right, options));
      result = value->minimizedConstraints();
    });
  };
  const double weak = timed("poly-inv", {.weakJoin = true}), own = timed("poly", {});
  const double inversion = timed("poly-inv", {});
  Constraints exact;
  const double rival = milliseconds([&] {
    ppl::C_Polyhedron hull = minimizedPolyhedron(dimension, left);
    hull.poly_hull_assign(minimizedPolyhedron(dimension, right));
    exact = fromPpl(hull.minimized_constraints());
  });
  const DomainPtr hull = valueOf("poly-inv", dimension, exact);
  const DomainPtr joined = valueOf("poly-inv", dimension, result);
  require(joined->includes(*hull), "the inversion join does not contain the hull");
  fmt::print("{:<13} {:>4} {:>8.3f} {:>10.3f} {:>9.3f} {:>9.3f} {:>9.2f} {:>8.2f} {:>6}\n", family,
             dimension, weak, inversion, own, rival, own / inversion, rival / inversion,
             hull->includes(*joined) ? "yes" : "no");
}

void inversionJoins() {
  fmt::print("\nInversion join beside the hull, in ms, from constraints to constraints\n");
  fmt::print("{:<13} {:>4} {:>8} {:>10} {:>9} {:>9} {:>9} {:>8} {:>6}\n", "family", "dim", "weak",
             "inversion", "poly", "PPL", "poly/inv", "PPL/inv", "equal");
  for (const Dim dimension : {4, 8, 10})
    inversionRow("cubes", dimension, cube(dimension, 0), cube(dimension, dimension));
  for (const Dim dimension : {4, 8, 12})
    inversionRow("skewed cubes", dimension, skewed(dimension, cube(dimension, 0)),
                 skewed(dimension, cube(dimension, 3)));
  Random random(1);
  for (const Dim dimension : {2, 3, 4}) {
    const Constraints left = densePolytope(random, dimension);
    inversionRow("dense random", dimension, left, densePolytope(random, dimension));
  }
}

} // namespace
} // namespace numan::test

int main(int argc, char **argv) try {
  numan::test::planarHulls(argc > 1 && std::string_view(argv[1]) == "--full");
  numan::test::loopAnalyses();
  numan::test::inversionJoins();
  return 0;
} catch (const std::exception &error) {
  fmt::print(stderr, "bench_tvpi: {}\n", error.what());
  return 1;
}
