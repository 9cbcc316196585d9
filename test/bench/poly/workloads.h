// Workloads on polyhedra, through the public interfaces of numan and of a rival. Each side starts
// from its own constraints or generators; the results are then compared.
//
// A library is a class like Ours. A rival has two templates of them, on whether they are closed:
// Dense, and Sparse for values with independent variables.
#pragma once

#include "numan/numeric_set.h"
#include "support/cpu_time.h"
#include "support/random.h"

#include <fmt/core.h>

namespace numan::test {

template <bool Closed> struct Ours {
  using Set = NumericSet;
  static constexpr const char *domain = Closed ? "poly" : "poly-nnc";

  static std::vector<Constraint> own(const std::vector<Constraint> &rows) { return rows; }
  static std::vector<Generator> own(const std::vector<Generator> &rows) { return rows; }
  static Constraint own(const Constraint &row) { return row; }
  static LinearExpr own(const LinearExpr &expr) { return expr; }
  static Set make(Dim size, const std::vector<Constraint> &rows) {
    return Set::fromConstraints(domain, size, rows);
  }
  static Set make(Dim size, const std::vector<Generator> &rows) {
    return Set::fromGenerators(domain, size, rows);
  }
  static void refine(Set &set, const Constraint &test) { set.refine(test); }
  static void assign(Set &set, Dim target, const LinearExpr &expr) {
    set.affineImage(Variable(target), expr);
  }
  static void join(Set &set, const Set &other) { set.join(other); }
  /// `next` may be changed.
  static void widen(Set &older, Set &next) { older.widen(next); }
  static bool contains(const Set &set, const Set &other) { return set.contains(other); }
  /// These two are timed, and end with a minimal system in the library's own form.
  static void listConstraints(Set &set) { set.constraints(); }
  static void listGenerators(Set &set) { set.generators(); }
  static std::vector<Constraint> constraintsOf(const Set &set) { return set.constraints(); }
  static std::vector<Generator> generatorsOf(const Set &set) { return set.generators(); }
};

/// Random points or facets in 4, 6, 8 and 10 dimensions. With two operands, the result is their
/// hull; with one, the other description.
struct DenseFamily {
  std::string_view group, name;
  bool fromPoints;
  int operands;
  std::int64_t maxCoefficient;
  std::vector<std::size_t> rows;

  template <class Row> std::vector<Row> randomRows(Dim size, bool closed, Random &random) const {
    std::vector<Row> result;
    for (std::size_t row = 0; row < rows[(size - 4) / 2]; ++row) {
      LinearExpr vector;
      for (Dim variable = 0; variable < size; ++variable)
        vector.setCoefficient(variable, random.between(-maxCoefficient, maxCoefficient));
      const bool attained = closed || row % 2 == 0;
      if constexpr (std::is_same_v<Row, Generator>)
        result.push_back(attained ? Generator::point(vector) : Generator::closurePoint(vector));
      else
        result.push_back(Constraint::atMost(
            vector, random.between(maxCoefficient, 2 * maxCoefficient), !attained));
    }
    return result;
  }
};

/// The hull of the operands, with its constraints listed, or its generators.
template <class Library, class Row>
auto hullTask(Dim size, const std::vector<std::vector<Row>> &operands, bool toGenerators) {
  std::vector<decltype(Library::own(operands[0]))> rows;
  for (const std::vector<Row> &operand : operands)
    rows.push_back(Library::own(operand));
  return [=] {
    auto set = Library::make(size, rows[0]);
    for (std::size_t i = 1; i < rows.size(); ++i)
      Library::join(set, Library::make(size, rows[i]));
    toGenerators ? Library::listGenerators(set) : Library::listConstraints(set);
    return set;
  };
}

/// Analyses this loop on each group of four variables a, b, c, d, and widens after three joins:
///
///     while (a < 100) { if (b <= c) b += 2, d += 1; else c += 1; a += 1; }
///
/// Interleaved, the groups take turns at eight iterations. Otherwise each runs until it is stable.
template <class Library> auto loopTask(Dim size, bool closed, bool interleaved) {
  struct Loop {
    Dim a;
    decltype(Library::own(Constraint())) goesOn, then, otherwise;
    std::vector<decltype(Library::own(LinearExpr()))> steps;
  };
  std::vector<Loop> loops;
  std::vector<Constraint> start;
  for (Dim first = 0; first < size; first += 4) {
    const Variable a(first), b(first + 1), c(first + 2), d(first + 3);
    start.insert(start.end(), {a == 0, b == 0, c >= 0, c <= 3 + first, d == c});
    loops.push_back(
        {first,
         Library::own(closed ? a <= 99 : a < 100),
         Library::own(b <= c),
         Library::own(closed ? b >= c + 1 : b > c),
         {Library::own(a + 1), Library::own(b + 2), Library::own(c + 1), Library::own(d + 1)}});
  }
  // Returns whether the head was stable.
  const auto iterate = [](typename Library::Set &head, const Loop &loop, int round) {
    typename Library::Set next = head;
    Library::refine(next, loop.goesOn);
    typename Library::Set other = next;
    Library::refine(next, loop.then);
    Library::refine(other, loop.otherwise);
    for (const Dim offset : {1, 3})
      Library::assign(next, loop.a + offset, loop.steps[offset]);
    Library::assign(other, loop.a + 2, loop.steps[2]);
    Library::join(next, other);
    Library::assign(next, loop.a, loop.steps[0]);
    if (Library::contains(head, next))
      return true;
    round < 3 ? Library::join(head, next) : Library::widen(head, next);
    return false;
  };
  return [=, rows = Library::own(start)] {
    auto head = Library::make(size, rows);
    for (int round = 0; round < 8 && interleaved; ++round)
      for (const Loop &loop : loops)
        iterate(head, loop, round);
    for (const Loop &loop : loops)
      for (int round = 0; !interleaved && !iterate(head, loop, round);)
        ++round;
    Library::listConstraints(head);
    return head;
  };
}

/// One loop whose body tests and moves every group, so that each join relates them all.
template <class Library> auto jointLoopTask(Dim size, bool closed) {
  std::vector<decltype(Library::own(Constraint()))> tests;
  std::vector<decltype(Library::own(LinearExpr()))> steps;
  std::vector<Constraint> start;
  for (Dim index = 0; index < size; ++index) {
    const Variable own(index), counter(index / 4 * 4);
    start.push_back(own == index % 3);
    steps.push_back(Library::own(index % 4 == 3 ? own + counter : own + 1 + index % 4));
    if (index % 4 == 0)
      tests.push_back(Library::own(closed ? own <= 99 + index : own < 100 + index));
  }
  return [=, rows = Library::own(start)] {
    auto head = Library::make(size, rows);
    for (int round = 0; round < 8; ++round) {
      auto next = head;
      for (const auto &test : tests)
        Library::refine(next, test);
      for (Dim index = 0; index < size; ++index)
        Library::assign(next, index, steps[index]);
      round < 3 ? Library::join(head, next) : Library::widen(head, next);
    }
    Library::listConstraints(head);
    return head;
  };
}

/// The unit cube, and one whose first `moved` sides go from `low` to `high`.
inline std::vector<std::vector<Constraint>> cubes(Dim size, Dim moved, int low, int high) {
  std::vector<std::vector<Constraint>> operands(2);
  for (Dim index = 0; index < size; ++index) {
    const Variable side(index);
    operands[0].insert(operands[0].end(), {side >= 0, side <= 1});
    operands[1].insert(operands[1].end(),
                       {side >= (index < moved ? low : 0), side <= (index < moved ? high : 1)});
  }
  return operands;
}

} // namespace numan::test
