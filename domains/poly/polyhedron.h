// Convex polyhedra, closed or not (Cousot and Halbwachs, POPL 1978), as lazily converted cones.
//
// Over the integers a value is a closed rational polyhedron: constraints are tightened as they
// enter, and answers are rounded as they leave.
//
// A polyhedron whose generators are too many to list keeps its constraints alone. Its queries are
// then linear programs, and still exact; a join or a projection gives up, as the options say.
// Generators stay pending only where giving up means an exception: a coarser result must be chosen
// by the operation that needs it, so that no query changes what a value means.
#pragma once

#include "core/domain.h"
#include "poly/cone.h"
#include "poly/encoding.h"

namespace numan::poly {

class Polyhedron final : public Domain {
public:
  /// The limit on one conversion when the options set none. It takes about a second.
  static constexpr std::uint64_t defaultWorkBudget = std::uint64_t{1} << 30;

  Polyhedron(SetupPtr setup, Dim dimension, bool hasMarks);

  // Transfer functions and lattice operations: polyhedron.cpp.
  DomainPtr clone() const override;
  void setEmpty() override;
  void assume(const Constraint &constraint) override;
  void restore(std::span<const Constraint> constraints) override { setConstraints(constraints); }
  void assign(Dim variable, const LinearExpr &expr, const Integer &denominator) override;
  void preimage(Dim variable, const LinearExpr &expr, const Integer &denominator) override;
  void forget(Dim variable) override;
  void addGenerators(std::span<const Generator> generators) override;
  void closeTopologically() override;
  void join(const Domain &other) override;
  void meet(const Domain &other) override;
  void timeElapse(const Domain &other) override;

  // dimensions.cpp.
  void remap(std::span<const Dim> target, Dim newDimension) override;
  void concatenate(const Domain &other) override;
  std::vector<std::vector<Dim>> independentBlocks() const override;

  // queries.cpp.
  bool isEmpty() const override;
  bool isUniverse() const override;
  Interval bounds(const LinearExpr &expr) const override;
  Interval range(Dim variable) const override;
  std::optional<Optimum> maximize(const LinearExpr &expr) const override;
  bool entails(const Constraint &constraint) const override;
  bool includes(const Domain &other) const override;
  bool isDisjointFrom(const Domain &other) const override;
  Dim affineDimension() const override;
  std::vector<Constraint> constraints() const override;
  std::vector<Constraint> minimizedConstraints() const override;
  std::vector<Constraint> constraintsAtHand() const override;
  bool hasConstraintsAtHand() const override { return empty_ || cone_.has(Side::Constraints); }
  std::vector<Generator> generators() const override;

  // widening.cpp and exact_join.cpp.
  void widenBy(const Domain &larger, std::string_view name) override;
  void narrow(const Domain &next) override;
  Certificate certificate() const override;
  bool joinIfExact(const Domain &other, Coordinates *witness) override;

  // storage.cpp.
  void dump(DumpWriter &out) const override;
  void load(DumpReader &in) override;
  std::size_t memorySize() const override;
  bool checkInvariant() const override;

private:
  class Support;
  class Bhrz03;

  /// A query that a linear program can answer does not deserve a long conversion.
  enum class Effort { Query, Full };

  static const Polyhedron &of(const Domain &value) {
    return static_cast<const Polyhedron &>(value);
  }
  Encoding encoding() const { return {dimension_, hasMarks_}; }

  /// Null if the conversion is past the budget. The value must not be marked empty.
  const Description *describe(Effort effort) const {
    const Description *known = cone_.description();
    return known != nullptr ? known : runConversion(effort);
  }
  const Description *runConversion(Effort effort) const;
  /// The description if the value is not empty and the budget allows it; otherwise null.
  const Description *describeNonEmpty(Effort effort) const;
  /// Makes the generators readable, unless the budget runs out.
  bool reachGenerators(Effort effort) const {
    return cone_.has(Side::Generators) || describe(effort) != nullptr;
  }
  /// Makes the constraints readable, or throws BudgetExceeded.
  void requireConstraints() const;
  /// Whether the value is seen to be empty without a conversion.
  bool isKnownEmpty() const;

  /// Whether every point satisfies a row. Needs the generators.
  bool satisfies(RowRef constraint, Constraint::Kind kind) const;
  /// Whether a generator adds nothing. Needs the constraints.
  bool subsumes(RowRef generator, bool isLine) const;
  /// Needs the generators of a non-empty value.
  Interval boundsFromGenerators(const LinearExpr &expr) const;
  Interval rounded(Interval values, const LinearExpr &expr) const;
  /// The constraints that are at hand, which may be redundant, or too few if generators pend.
  std::vector<Constraint> heldConstraints() const;

  void setConstraints(System rows);
  /// Takes the constraints as they are: they are not tightened.
  void setConstraints(std::span<const Constraint> constraints);
  void adopt(const Polyhedron &other);
  /// A row of the hyperplane `denominator * variable - expr = 0`, and the variable's unit row.
  Matrix assignmentRows(Dim variable, const LinearExpr &expr, const Integer &denominator) const;
  /// Applies an invertible assignment or its inverse; `coefficient` is the assigned variable's.
  void transform(const Matrix &assignment, const Integer &coefficient, const Integer &denominator,
                 bool forward);
  bool constrains(Dim variable) const;
  /// Adds the generators of `other`, and leaves them pending. Both need generators, and a point.
  /// Returns the operand that was not built on, unless nothing was added.
  std::optional<Polyhedron> extendBy(const Polyhedron &other);
  void forgetAll(std::span<const Dim> variables);
  void addGeneratorRows(System rows);
  void forgetThroughGenerators(Dim variable);
  /// Puts the cone in a state where Cone::remap() can drop these dimensions.
  void releaseDimensions(std::span<const Dim> dropped);
  /// Removes the constraints on these dimensions, if none of them mentions another.
  bool dropIndependentFactor(std::span<const Dim> dropped);

  // coarsening.cpp.
  /// To be called once generators are added. `other` offers more directions for a coarser result.
  void finishGrowth(std::string_view operation, const Polyhedron *other = nullptr);
  void limitCoefficients();
  /// Becomes a polyhedron around this and `other`, with their faces' directions and the axes.
  void enclose(const Polyhedron *other);
  /// No constraint of the result mentions `freed`, if every one that does is unwanted.
  void dropConstraintsIf(const std::function<bool(const Constraint &)> &unwanted, Dim freed);
  /// Forgets a variable exactly and without generators, if that is cheap.
  bool eliminateFromConstraints(Dim variable);
  void elapseOnConstraints(const Polyhedron &other);
  std::vector<Generator> coarseGenerators() const;

  void widenH79(const Polyhedron &larger);
  void keepStableConstraints(const Polyhedron &larger);

  Cone cone_;
  bool hasMarks_;
  /// If set, the cone means nothing. If not, the value may still turn out to be empty.
  bool empty_ = false;
};

} // namespace numan::poly
