// Each update beside PPL's. Where PPL has no counterpart of the domain, or of the exact result, the
// update must keep PPL's image of one point of each operand.
#include "reference.h"

#include <algorithm>

namespace numan::test {
namespace {

template <class Sets> using Oracle = std::function<Sets(const Sets &, const Sets &, const Trial &)>;

struct Update {
  const char *name;
  void (*ours)(NumericSet &, const Trial &);
  Oracle<Polyhedra> onPolyhedra;
  Oracle<Grids> onGrids;
  /// Whether the operation means one thing on polyhedra and another on grids.
  bool geometric = false;
  /// Whether it removes the points of the second operand, and PPL's result on grids is only best.
  bool subtracts = false;
};

template <class Change> auto each(Change change) {
  return [change](auto sets, const auto &, const Trial &t) {
    for (auto &set : sets)
      change(set, t);
    return sets;
  };
}

template <class Exact>
Update both(const char *name, void (*ours)(NumericSet &, const Trial &), Exact exact) {
  return {name, ours, exact, exact};
}

ppl::Variable pplVariable(Variable variable) { return ppl::Variable(variable.index()); }

ppl::Relation_Symbol symbolOf(Comparison comparison) {
  constexpr ppl::Relation_Symbol symbols[] = {ppl::LESS_THAN, ppl::LESS_OR_EQUAL, ppl::EQUAL,
                                              ppl::GREATER_OR_EQUAL, ppl::GREATER_THAN};
  return symbols[static_cast<int>(comparison)];
}

ppl::Partial_Function functionOf(const std::vector<Dim> &map) {
  ppl::Partial_Function function;
  for (Dim variable = 0; variable < map.size(); ++variable)
    if (map[variable] != noDim)
      function.insert(variable, map[variable]);
  return function;
}

const auto united = [](auto a, const auto &b, const Trial &) {
  a.insert(a.end(), b.begin(), b.end());
  return a;
};
const auto met = [](const auto &a, const auto &b, const Trial &) { return meetOf(a, b); };

/// PPL expands each disjunct on its own; the copy may come from any disjunct.
const auto expanded = [](const auto &a, const auto &, const Trial &t) {
  return eachPair(a, a, [&](auto &first, auto second) {
    second.expand_space_dimension(pplVariable(t.variable), 1);
    second.unconstrain(pplVariable(t.variable));
    first.add_space_dimensions_and_embed(1);
    first.intersection_assign(second);
  });
};

const auto folded = [](const auto &a, const auto &, const Trial &t) {
  auto result = a;
  for (auto set : a) {
    set.affine_image(pplVariable(t.variable), pplVariable(t.otherVariable));
    result.push_back(set);
  }
  for (auto &set : result)
    set.remove_space_dimensions(ppl::Variables_Set(pplVariable(t.otherVariable)));
  return result;
};

Polyhedra polyhedralDifference(const Polyhedra &a, const Polyhedra &b, const Trial &t) {
  ppl::Pointset_Powerset<ppl::NNC_Polyhedron> rest(t.dimension, ppl::EMPTY), removed = rest;
  for (const ppl::NNC_Polyhedron &part : a)
    rest.add_disjunct(part);
  for (const ppl::NNC_Polyhedron &part : b)
    removed.add_disjunct(part);
  rest.difference_assign(removed);
  Polyhedra result;
  for (const auto &part : rest)
    result.push_back(part.pointset());
  return result;
}

/// PPL's difference can lose points of a fractional grid. The best result is then the whole grid.
Grids gridDifference(Grids a, const Grids &b, const Trial &) {
  for (ppl::Grid &grid : a)
    for (const ppl::Grid &removed : b) {
      ppl::Grid rest = grid;
      rest.difference_assign(removed);
      if (covers(Grids{rest, removed}, Grids{grid}))
        grid = rest;
    }
  return a;
}

std::vector<Update> refinements() {
  return {
      {"refine (constraint)", [](NumericSet &s, const Trial &t) { s.refine(t.constraint); },
       each([](auto &p, const Trial &t) { p.add_constraint(toPpl(t.constraint)); }), nullptr},
      {"refine (congruence)", [](NumericSet &s, const Trial &t) { s.refine(t.congruence); },
       nullptr, each([](auto &p, const Trial &t) { p.add_congruence(toPpl(t.congruence)); })},
      {"addGenerator",
       [](NumericSet &s, const Trial &t) {
         if (!s.isEmpty())
           s.addGenerator(t.generator);
       },
       each([](auto &p, const Trial &t) { p.add_generator(toPpl(t.generator)); }),
       each([](auto &p, const Trial &t) { p.add_grid_generator(toPplGridGenerator(t.generator)); }),
       true},
      both(
          "closeTopologically", [](NumericSet &s, const Trial &) { s.closeTopologically(); },
          each([](auto &p, const Trial &) { p.topological_closure_assign(); })),
  };
}

std::vector<Update> images() {
  return {
      both(
          "affineImage",
          [](NumericSet &s, const Trial &t) { s.affineImage(t.variable, t.rhs, t.denominator); },
          each([](auto &p, const Trial &t) {
            p.affine_image(pplVariable(t.variable), toPpl(t.rhs), toPpl(t.denominator));
          })),
      both(
          "affinePreimage",
          [](NumericSet &s, const Trial &t) { s.affinePreimage(t.variable, t.rhs, t.denominator); },
          each([](auto &p, const Trial &t) {
            p.affine_preimage(pplVariable(t.variable), toPpl(t.rhs), toPpl(t.denominator));
          })),
      {"generalizedImage",
       [](NumericSet &s, const Trial &t) { s.generalizedImage(t.lhs, t.comparison, t.rhs); },
       each([](auto &p, const Trial &t) {
         p.generalized_affine_image(toPpl(t.lhs), symbolOf(t.comparison), toPpl(t.rhs));
       }),
       nullptr},
      {"generalizedPreimage",
       [](NumericSet &s, const Trial &t) { s.generalizedPreimage(t.lhs, t.comparison, t.rhs); },
       each([](auto &p, const Trial &t) {
         p.generalized_affine_preimage(toPpl(t.lhs), symbolOf(t.comparison), toPpl(t.rhs));
       }),
       nullptr},
      {"modularImage",
       [](NumericSet &s, const Trial &t) { s.modularImage(t.lhs, t.rhs, t.modulus); }, nullptr,
       each([](auto &p, const Trial &t) {
         p.generalized_affine_image(toPpl(t.lhs), ppl::EQUAL, toPpl(t.rhs), toPpl(t.modulus));
       })},
      {"modularPreimage",
       [](NumericSet &s, const Trial &t) { s.modularPreimage(t.lhs, t.rhs, t.modulus); }, nullptr,
       each([](auto &p, const Trial &t) {
         p.generalized_affine_preimage(toPpl(t.lhs), ppl::EQUAL, toPpl(t.rhs), toPpl(t.modulus));
       })},
      {"boundedImage",
       [](NumericSet &s, const Trial &t) {
         s.boundedImage(t.variable, t.rhs, t.upper, t.denominator);
       },
       each([](auto &p, const Trial &t) {
         p.bounded_affine_image(pplVariable(t.variable), toPpl(t.rhs), toPpl(t.upper),
                                toPpl(t.denominator));
       }),
       nullptr},
      {"boundedPreimage",
       [](NumericSet &s, const Trial &t) {
         s.boundedPreimage(t.variable, t.rhs, t.upper, t.denominator);
       },
       each([](auto &p, const Trial &t) {
         p.bounded_affine_preimage(pplVariable(t.variable), toPpl(t.rhs), toPpl(t.upper),
                                   toPpl(t.denominator));
       }),
       nullptr},
      both(
          "unconstrain", [](NumericSet &s, const Trial &t) { s.unconstrain(t.variable); },
          each([](auto &p, const Trial &t) { p.unconstrain(pplVariable(t.variable)); })),
  };
}

std::vector<Update> binaryOperations() {
  const auto elapsed = [](const auto &a, const auto &b, const Trial &) {
    return eachPair(a, b, [](auto &p, const auto &q) { p.time_elapse_assign(q); });
  };
  return {
      both(
          "meet", [](NumericSet &s, const Trial &t) { s.meet(t.b); }, met),
      both(
          "join", [](NumericSet &s, const Trial &t) { s.join(t.b); }, united),
      both(
          "widen", [](NumericSet &s, const Trial &t) { s.widen(t.b); }, united),
      both(
          "narrow", [](NumericSet &s, const Trial &t) { s.narrow(t.b); }, met),
      {"subtract", [](NumericSet &s, const Trial &t) { s.subtract(t.b); }, polyhedralDifference,
       gridDifference, false, true},
      {"timeElapse", [](NumericSet &s, const Trial &t) { s.timeElapse(t.b); }, elapsed, elapsed,
       true},
  };
}

std::vector<Update> dimensionChanges() {
  return {
      both(
          "addDimensions", [](NumericSet &s, const Trial &) { s.addDimensions(2); },
          each([](auto &p, const Trial &) { p.add_space_dimensions_and_embed(2); })),
      both(
          "addDimensionsAtZero", [](NumericSet &s, const Trial &) { s.addDimensionsAtZero(2); },
          each([](auto &p, const Trial &) { p.add_space_dimensions_and_project(2); })),
      both(
          "removeDimensions",
          [](NumericSet &s, const Trial &t) { s.removeDimensions({t.variable}); },
          each([](auto &p, const Trial &t) {
            p.remove_space_dimensions(ppl::Variables_Set(pplVariable(t.variable)));
          })),
      both(
          "removeHigherDimensions",
          [](NumericSet &s, const Trial &t) { s.removeHigherDimensions(t.variable.index()); },
          each([](auto &p, const Trial &t) {
            p.remove_higher_space_dimensions(t.variable.index());
          })),
      both(
          "mapDimensions", [](NumericSet &s, const Trial &t) { s.mapDimensions(t.map); },
          each([](auto &p, const Trial &t) { p.map_space_dimensions(functionOf(t.map)); })),
      both(
          "expandDimension",
          [](NumericSet &s, const Trial &t) { s.expandDimension(t.variable, 1); }, expanded),
      both(
          "foldDimensions",
          [](NumericSet &s, const Trial &t) { s.foldDimensions({t.otherVariable}, t.variable); },
          folded),
      both(
          "concatenate", [](NumericSet &s, const Trial &t) { s.concatenate(t.b); },
          [](const auto &a, const auto &b, const Trial &) {
            return eachPair(a, b, [](auto &p, const auto &q) { p.concatenate_assign(q); });
          }),
  };
}

/// PPL's set of the point alone, if the operand has it.
template <class Sets> Sets singleton(const NumericSet &operand, const Coordinates &point) {
  if (!operand.containsPoint(point))
    return {};
  typename Sets::value_type set(point.size());
  for (Dim variable = 0; variable < point.size(); ++variable)
    set.add_constraint(toPpl(Constraint::equalTo(Variable(variable), point[variable])));
  return {set};
}

template <class Sets> Sets imageOfPoints(const Oracle<Sets> &oracle, const Trial &t) {
  return oracle(singleton<Sets>(t.a, t.pointOfA), singleton<Sets>(t.b, t.pointOfB), t);
}

template <class PplSet> void refineBy(NumericSet &set, const PplSet &reference) {
  set.refineAll(fromPpl(reference.constraints()));
  for (const Congruence &congruence : fromPpl(reference.congruences()))
    set.refine(congruence);
}

bool keepsImageOfPoints(const Update &update, const Trial &t, const NumericSet &result) {
  if (update.subtracts && t.b.containsPoint(t.pointOfA))
    return true;
  const Expressiveness &can = t.source.can();
  const bool usesPolyhedra = update.onPolyhedra && (!update.geometric || can.bounds);
  const bool usesGrids = update.geometric ? can.congruences : !usesPolyhedra;
  const Polyhedra polyhedra = usesPolyhedra ? imageOfPoints(update.onPolyhedra, t) : Polyhedra();
  const Grids grids = usesGrids ? imageOfPoints(update.onGrids, t) : Grids();
  for (std::size_t i = 0; i < std::max(polyhedra.size(), grids.size()); ++i) {
    NumericSet image = NumericSet::universe("direct(poly-nnc,grid)", result.dimension(),
                                            {.integers = result.options().integers});
    if (usesPolyhedra)
      refineBy(image, polyhedra[i]);
    if (usesGrids)
      refineBy(image, grids[i]);
    if (!result.covers(image))
      return false;
  }
  return true;
}

Grade gradeUpdate(const Update &update, const Trial &t) {
  NumericSet result = t.a;
  update.ours(result, t);
  if (!result.checkInvariant())
    return Grade::Wrong;
  if (hasPplCounterpart(t.source) && t.source.can().bounds && update.onPolyhedra)
    return gradeAgainst(t.source, result,
                        update.onPolyhedra(polyhedraOf(t.a), polyhedraOf(t.b), t));
  if (hasPplCounterpart(t.source) && t.source.can().congruences && update.onGrids)
    return std::min(gradeAgainst(t.source, result, update.onGrids(gridsOf(t.a), gridsOf(t.b), t)),
                    update.subtracts ? Grade::Best : Grade::Exact);
  return keepsImageOfPoints(update, t, result) ? Grade::Sound : Grade::Wrong;
}

/// The target is the domain under test.
Grade gradeConversion(const Trial &t) {
  Random random = t.random;
  static const std::vector<std::string> names = DomainKind::names();
  const SetSource origin({names[random.below(names.size())], t.a.options().integers});
  const NumericSet set = origin.around(t.pointOfA, random);
  const NumericSet result = set.convertedTo(t.source.sample().name);
  if (!result.covers(set))
    return Grade::Wrong;
  if (!hasPplCounterpart(t.source))
    return Grade::Sound;
  if (t.source.can().bounds)
    return gradeAgainst(t.source, result, polyhedraOf(set));
  const ppl::Grid best = origin.can().bounds ? ppl::Grid(polyhedraOf(set)[0]) : gridsOf(set)[0];
  return std::min(gradeAgainst(t.source, result, Grids{best}), Grade::Best);
}

} // namespace

std::vector<Operation> updates() {
  std::vector<Operation> result;
  for (const auto &group : {refinements(), images(), binaryOperations(), dimensionChanges()})
    for (const Update &update : group)
      result.push_back({update.name, [update](const Trial &t) { return gradeUpdate(update, t); }});
  result.push_back({"convertedTo", gradeConversion});
  return result;
}

} // namespace numan::test
