// Each query beside PPL's. One that says "no" where PPL says "yes" is sound; the reverse is wrong.
#include "reference.h"

#include <algorithm>
#include <type_traits>

namespace numan::test {
namespace {

Grade sameOrWrong(bool same) { return same ? Grade::Exact : Grade::Wrong; }

Grade gradeTest(bool ours, bool truth) {
  return ours == truth ? Grade::Exact : truth ? Grade::Sound : Grade::Wrong;
}

template <class Sets> constexpr bool isGrids = std::is_same_v<Sets, Grids>;

template <class Sets> Sets referenceOf(const NumericSet &set, const Sets &) {
  if constexpr (isGrids<Sets>)
    return gridsOf(set);
  else
    return polyhedraOf(set);
}

template <class Sets, class Test> bool all(const Sets &sets, const Test &test) {
  return std::all_of(sets.begin(), sets.end(), test);
}

template <class Sets> bool samePoints(const Sets &a, const Sets &b) {
  return covers(a, b) && covers(b, a);
}

/// `compare` takes the trial and PPL's two operands. Without those, nothing is checked here.
template <class Compare> Operation query(const char *name, Compare compare) {
  return {name, [compare](const Trial &t) {
            if (!hasPplCounterpart(t.source))
              return Grade::Sound;
            return t.source.can().bounds ? compare(t, polyhedraOf(t.a), polyhedraOf(t.b))
                                         : compare(t, gridsOf(t.a), gridsOf(t.b));
          }};
}

template <class Truth>
Operation property(const char *name, bool (NumericSet::*ours)() const, Truth truth) {
  return query(name, [=](const Trial &t, const auto &a, const auto &) {
    return gradeTest((t.a.*ours)(), all(a, truth));
  });
}

template <class Sets> std::optional<Optimum> supremum(const Sets &sets, const Trial &t, int sign) {
  mpz_class numerator, denominator;
  bool attained = false;
  // PPL's grids misplace the constant of a form when their point has a divisor.
  const ppl::Linear_Expression form = toPpl(sign * t.rhs.withoutConstant());
  if (!hullOf(sets, t.dimension).maximize(form, numerator, denominator, attained))
    return std::nullopt;
  const Rational value(sign * fromPpl(numerator), fromPpl(denominator));
  return Optimum{value + t.rhs.constant(), attained, {}};
}

bool isOptimum(const Trial &t, const std::optional<Optimum> &ours,
               const std::optional<Optimum> &truth) {
  if (!ours || !truth)
    return !ours && !truth;
  const auto kind = ours->attained ? Generator::Kind::Point : Generator::Kind::ClosurePoint;
  return ours->value == truth->value && ours->attained == truth->attained &&
         t.rhs.evaluate(ours->point) == ours->value &&
         t.a.subsumes(Generator::fromCoordinates(kind, ours->point));
}

const auto compareBounds = [](const Trial &t, const auto &a, const auto &) {
  const auto end = [&](int sign) {
    const std::optional<Optimum> top = supremum(a, t, sign);
    using End = Interval::End;
    return !top ? End::infinite() : top->attained ? End::closed(top->value) : End::open(top->value);
  };
  const Interval truth = a.empty() ? Interval::empty() : Interval(end(-1), end(1));
  const Interval ours = t.a.bounds(t.rhs);
  return ours == truth ? Grade::Exact : ours.includes(truth) ? Grade::Sound : Grade::Wrong;
};

const auto compareFrequency = [](const Trial &t, const auto &a, const auto &) {
  mpz_class stepTop, stepBottom, valueTop, valueBottom;
  const std::optional<Frequency> ours = t.a.frequency(t.rhs);
  if (!hullOf(a, t.dimension).frequency(toPpl(t.rhs), stepTop, stepBottom, valueTop, valueBottom))
    return !ours || a.size() > 1 ? Grade::Exact : Grade::Wrong;
  if (!ours)
    return Grade::Sound;
  // PPL may give a value of another class, so the residue is judged by a member.
  const Rational offset = t.rhs.evaluate(t.a.findPoint().value()) - ours->residue;
  return sameOrWrong(ours->modulus == Rational(fromPpl(stepTop), fromPpl(stepBottom)) &&
                     (offset.isZero() || (offset / ours->modulus).isInteger()));
};

const auto compareConstraints = [](const Trial &t, const auto &a, const auto &) {
  auto truth = hullOf(a, t.dimension);
  decltype(truth) ours(t.dimension);
  const std::vector<Constraint> constraints = t.a.minimizedConstraints();
  ours.refine_with_constraints(toPpl(constraints));
  for (const Congruence &congruence : t.a.congruences())
    ours.refine_with_congruence(toPpl(congruence));
  if (!ours.contains(truth))
    return Grade::Wrong;
  const bool minimal =
      a.empty() || constraints.size() <= fromPpl(truth.minimized_constraints()).size();
  return !truth.contains(ours) || !minimal ? Grade::Sound
         : a.size() > 1                    ? Grade::Best
                                           : Grade::Exact;
};

const auto compareGenerators = []<class Sets>(const Trial &t, const Sets &a, const Sets &) {
  std::vector<Generator> generators = t.a.generators();
  std::partition(generators.begin(), generators.end(), [](auto &g) { return g.isPoint(); });
  auto truth = hullOf(a, t.dimension);
  decltype(truth) ours(t.dimension, ppl::EMPTY);
  for (const Generator &generator : generators)
    if constexpr (isGrids<Sets>)
      ours.add_grid_generator(toPplGridGenerator(generator));
    else
      ours.add_generator(toPpl(generator));
  if (!truth.contains(ours))
    return ours.contains(truth) ? Grade::Sound : Grade::Wrong;
  return std::min(sameOrWrong(ours.contains(truth)), a.size() > 1 ? Grade::Best : Grade::Exact);
};

const auto compareSubsumption = []<class Sets>(const Trial &t, const Sets &a, const Sets &) {
  const bool never = all(a, [&](auto set) {
    const auto before = set;
    if constexpr (isGrids<Sets>)
      set.add_grid_generator(toPplGridGenerator(t.generator));
    else
      set.add_generator(toPpl(t.generator));
    return set != before;
  });
  return gradeTest(t.a.subsumes(t.generator), !never);
};

const auto compareConstraintRelation = [](const Trial &t, const auto &a, const auto &) {
  const auto holds = [&](const ppl::Poly_Con_Relation &relation) {
    return all(a, [&](const auto &set) {
      return set.relation_with(toPpl(t.constraint)).implies(relation);
    });
  };
  const SetRelation ours = t.a.relationWith(t.constraint);
  return sameOrWrong(ours.disjoint == holds(ppl::Poly_Con_Relation::is_disjoint()) &&
                     ours.included == holds(ppl::Poly_Con_Relation::is_included()) &&
                     ours.saturates == holds(ppl::Poly_Con_Relation::saturates()));
};

// PPL's own relation with a congruence errs on fractional points, so its other operations decide.

SetRelation relationOf(const ppl::Grid &grid, const Congruence &congruence) {
  ppl::Grid part = grid;
  part.add_congruence(toPpl(congruence));
  return {.disjoint = part.is_empty(), .included = part.contains(grid)};
}

SetRelation relationOf(const ppl::NNC_Polyhedron &polyhedron, const Congruence &congruence) {
  ppl::NNC_Polyhedron turns = polyhedron;
  const ppl::Variable first(0);
  turns.affine_image(first, toPpl(congruence.expr()),
                     toPpl(congruence.isEquality() ? 1 : congruence.modulus()));
  turns.remove_higher_space_dimensions(1);
  const bool constant = turns.affine_dimension() == 0;
  if (congruence.isEquality())
    turns.add_constraint(first == 0);
  mpz_class numerator, denominator;
  bool attained = false, meets = !turns.is_empty();
  if (turns.is_bounded() && turns.maximize(first, numerator, denominator, attained)) {
    const Rational top(fromPpl(numerator), fromPpl(denominator));
    turns.add_constraint(first == toPpl(attained ? top.floor() : top.ceil() - 1));
    meets = !turns.is_empty();
  }
  return {.disjoint = !meets, .included = meets && constant};
}

const auto compareCongruenceRelation = [](const Trial &t, const auto &a, const auto &) {
  const SetRelation ours = t.a.relationWith(t.congruence);
  const auto holds = [&](bool SetRelation::*member) {
    return all(a, [&](const auto &set) { return relationOf(set, t.congruence).*member; });
  };
  return sameOrWrong(ours.disjoint == holds(&SetRelation::disjoint) &&
                     ours.included == holds(&SetRelation::included));
};

const auto compareSimplification = [](const Trial &t, const auto &a, const auto &b) {
  NumericSet simple = t.a;
  const bool meets = simple.simplifyInContext(t.b);
  const auto common = meetOf(a, b);
  return sameOrWrong(meets == !all(common, [](const auto &set) { return set.is_empty(); }) &&
                     samePoints(meetOf(referenceOf(simple, a), b), common) &&
                     (t.source.isDisjunctive() ||
                      (covers(referenceOf(simple, a), a) &&
                       simple.minimizedConstraints().size() <= t.a.minimizedConstraints().size())));
};

const auto compareExactJoin = [](const Trial &t, auto a, const auto &b) {
  NumericSet result = t.a, joined = t.a;
  joined.join(t.b);
  a.insert(a.end(), b.begin(), b.end());
  return sameOrWrong(result.joinIfExact(t.b) ? samePoints(referenceOf(result, a), a)
                                             : !covers(a, referenceOf(joined, a)));
};

std::vector<Operation> properties() {
  return {
      property("isEmpty", &NumericSet::isEmpty, [](const auto &p) { return p.is_empty(); }),
      query("isUniverse",
            []<class Sets>(const Trial &t, const Sets &a, const Sets &) {
              const Sets everything = {typename Sets::value_type(t.dimension)};
              return gradeTest(t.a.isUniverse(), covers(a, everything));
            }),
      property("isBounded", &NumericSet::isBounded, [](const auto &p) { return p.is_bounded(); }),
      property("isDiscrete", &NumericSet::isDiscrete,
               [](const auto &p) { return p.is_discrete(); }),
      query("isTopologicallyClosed",
            [](const Trial &t, const auto &a, const auto &) {
              auto closure = a;
              for (auto &set : closure)
                set.topological_closure_assign();
              return gradeTest(t.a.isTopologicallyClosed(), covers(a, closure));
            }),
      query("affineDimension",
            [](const Trial &t, const auto &a, const auto &) {
              return sameOrWrong(t.a.affineDimension() ==
                                 hullOf(a, t.dimension).affine_dimension());
            }),
      query("constrains",
            [](const Trial &t, const auto &a, const auto &) {
              auto freed = a;
              for (auto &set : freed)
                set.unconstrain(ppl::Variable(t.variable.index()));
              return gradeTest(!t.a.constrains(t.variable), !a.empty() && covers(a, freed));
            }),
      query("containsIntegerPoint",
            [](const Trial &t, auto a, const auto &) {
              // PPL's search need not end on an unbounded polyhedron.
              if (t.source.can().bounds && !t.a.isBounded())
                return Grade::Exact;
              return sameOrWrong(t.a.containsIntegerPoint() != all(a, [](const auto &set) {
                                   return !set.contains_integer_point();
                                 }));
            }),
  };
}

std::vector<Operation> comparisons() {
  return {
      query("contains", [](const Trial &t, const auto &a,
                           const auto &b) { return gradeTest(t.a.contains(t.b), covers(a, b)); }),
      query("strictlyContains",
            [](const Trial &t, const auto &a, const auto &b) {
              return gradeTest(t.a.strictlyContains(t.b), covers(a, b) && !covers(b, a));
            }),
      query("covers", [](const Trial &t, const auto &a,
                         const auto &b) { return sameOrWrong(t.a.covers(t.b) == covers(a, b)); }),
      query("isDisjointFrom",
            [](const Trial &t, const auto &a, const auto &b) {
              return gradeTest(t.a.isDisjointFrom(t.b),
                               all(meetOf(a, b), [](const auto &set) { return set.is_empty(); }));
            }),
      query("joinIfExact", compareExactJoin),
      query("simplifyInContext", compareSimplification),
  };
}

} // namespace

std::vector<Operation> queries() {
  std::vector<Operation> result = {
      query("minimizedConstraints, congruences", compareConstraints),
      query("generators", compareGenerators),
      query("bounds", compareBounds),
      query("frequency", compareFrequency),
      query("maximize, minimize",
            [](const Trial &t, const auto &a, const auto &) {
              return sameOrWrong(isOptimum(t, t.a.maximize(t.rhs), supremum(a, t, 1)) &&
                                 isOptimum(t, t.a.minimize(t.rhs), supremum(a, t, -1)));
            }),
      query("relationWith (constraint)", compareConstraintRelation),
      query("relationWith (congruence)", compareCongruenceRelation),
      query("subsumes", compareSubsumption),
  };
  for (const auto &group : {properties(), comparisons()})
    result.insert(result.end(), group.begin(), group.end());
  return result;
}

} // namespace numan::test
