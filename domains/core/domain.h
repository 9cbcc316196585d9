// The interface of a numeric domain: twelve primitives, and operations derived from them that a
// domain overrides only to be faster or more precise.
//
// A value is a set of points in dimensions 0 to dimension() - 1; with options().integers, only its
// integer points count. Every result may be too large, never too small, and a test answers true
// only when it is sure. Arguments are checked by the callers (NumericSet, Factored): variables are
// in range, and a second operand is another object of the same kind, dimension and number type.
// Any operand may be empty or have no dimensions. A const operation may fill a cache, but clones
// share nothing that is written without synchronisation.
#pragma once

#include "numan/complexity.h"
#include "numan/constraint.h"
#include "numan/domain_kind.h"
#include "numan/errors.h"
#include "numan/interval.h"

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace numan {

class Domain;
class DumpReader;
class DumpWriter;
struct DomainSetup;
using DomainPtr = std::unique_ptr<Domain>;
using SetupPtr = std::shared_ptr<const DomainSetup>;

/// What the values of one domain share.
struct DomainSetup {
  DomainKind kind;
  DomainOptions options;
  /// One for each of kind.operands(), with the same options.
  std::vector<SetupPtr> operands;
  /// If the values are products of independent blocks: the setup of those, and the factory.
  SetupPtr blocks;
  DomainPtr (*makeFactored)(const SetupPtr &, Dim) = nullptr;
};

/// Whether two setups of one kind are factored alike, as those of two operands must be.
bool areFactoredAlike(const DomainSetup &a, const DomainSetup &b);

SetupPtr makeSetup(const DomainKind &kind, const DomainOptions &options = {});
/// The value that holds every point.
DomainPtr makeUniverse(const SetupPtr &setup, Dim dimension);
DomainPtr makeUniverse(std::string_view name, Dim dimension, const DomainOptions &options = {});

/// Non-negative numbers, compared lexicographically: an ascending chain on which they keep
/// falling is finite. Their count is bounded for a given dimension.
using Certificate = std::vector<std::int64_t>;

struct WideningRequest {
  /// Empty for options().widening. A domain uses its default for a name that is not its own.
  std::string_view name;
  /// Constraints to keep if both operands satisfy them; also the tests that serve as landmarks.
  std::span<const Constraint> thresholds;
  /// While *tokens > 0, a widening that would lose precision takes a token and joins instead.
  unsigned *tokens = nullptr;
  /// Whether the second operand is known to contain the first.
  bool joined = false;
  /// For a powerset: the widening of its disjuncts, if not `name`, and the measure of their
  /// progress, if not their own certificate().
  std::string_view baseName;
  Certificate (*certify)(const Domain &) = nullptr;
};

class Domain {
public:
  virtual ~Domain();

  Dim dimension() const { return dimension_; }
  const SetupPtr &setup() const { return setup_; }
  const DomainKind &kind() const { return setup_->kind; }
  const DomainOptions &options() const { return setup_->options; }
  bool overIntegers() const { return setup_->options.integers; }
  DomainPtr universe(Dim dimension) const { return makeUniverse(setup_, dimension); }

  // The primitives.

  virtual DomainPtr clone() const = 0;
  virtual bool isEmpty() const = 0;
  virtual void setEmpty() = 0;
  /// The values that the form takes; empty on an empty value.
  virtual Interval bounds(const LinearExpr &expr) const = 0;
  /// With congruences(), describes the value exactly (a disjunctive one: its hull). May be
  /// redundant. An empty value gives one contradiction.
  virtual std::vector<Constraint> constraints() const = 0;
  /// Whether `other` is a subset.
  virtual bool includes(const Domain &other) const = 0;
  /// Keeps the points that satisfy any constraint at all, approximating it if need be.
  virtual void assume(const Constraint &constraint) = 0;
  /// variable = expr / denominator, with denominator > 0. Over the integers, the points where the
  /// division is not exact may be dropped.
  virtual void assign(Dim variable, const LinearExpr &expr, const Integer &denominator) = 0;
  virtual void forget(Dim variable) = 0;
  virtual void join(const Domain &other) = 0;
  /// The named widening of this, the older value, by one that contains it.
  virtual void widenBy(const Domain &larger, std::string_view name) = 0;
  /// Moves dimension i to target[i], or projects it away if that is noDim. The map is one-to-one,
  /// and the new dimensions that it misses are unconstrained. Sets dimension_.
  virtual void remap(std::span<const Dim> target, Dim newDimension) = 0;

  // Queries.

  virtual bool isUniverse() const;
  virtual bool equals(const Domain &other) const;
  virtual bool isDisjointFrom(const Domain &other) const;
  virtual bool entails(const Constraint &constraint) const;
  virtual bool entailsCongruence(const Congruence &congruence) const;
  virtual bool containsPoint(std::span<const Rational> point) const;
  /// The bounds of one variable.
  virtual Interval range(Dim variable) const;
  /// A progression that has every value of the form, if one is known and the value is not empty.
  virtual std::optional<Frequency> frequency(const LinearExpr &expr) const;
  /// Nothing if the value is empty or the form has no upper bound.
  virtual std::optional<Optimum> maximize(const LinearExpr &expr) const;
  virtual Dim affineDimension() const;
  /// constraints() with equalities made explicit and none implied by the others.
  virtual std::vector<Constraint> minimizedConstraints() const;
  /// Constraints that hold, found in polynomial time: those of constraints(), if that is cheap.
  virtual std::vector<Constraint> constraintsAtHand() const;
  /// Whether constraintsAtHand() describes the value.
  virtual bool hasConstraintsAtHand() const { return true; }
  /// The congruences with a non-zero modulus; equalities are among constraints().
  virtual std::vector<Congruence> congruences() const;
  /// A minimal generating system; none for an empty value.
  virtual std::vector<Generator> generators() const;
  /// A partition of the dimensions, each part sorted, such that the value is the product of its
  /// projections on the parts.
  virtual std::vector<std::vector<Dim>> independentBlocks() const;
  virtual Certificate certificate() const;

  // Transfer functions.

  virtual void assumeAll(std::span<const Constraint> constraints);
  /// Takes into this value, a universe, constraints that came from values of its domain. Over the
  /// integers, a domain that does not keep its constraints rounded leaves them as they are.
  virtual void restore(std::span<const Constraint> constraints);
  virtual void assumeCongruence(const Congruence &congruence);
  /// Keeps the points where the form is not zero.
  virtual void assumeNonZero(const LinearExpr &expr);
  /// The points that assign() would take into the value.
  virtual void preimage(Dim variable, const LinearExpr &expr, const Integer &denominator);
  /// Adds to the generating system. An empty value is given a point among the generators.
  virtual void addGenerators(std::span<const Generator> generators);
  virtual void closeTopologically();

  // Operations on two values.

  virtual void meet(const Domain &other);
  /// Widens this, the older value. The result contains both operands.
  virtual void widen(const Domain &next, const WideningRequest &request);
  /// Gives a subset of this value that contains its meet with `next`; chains of it are finite.
  virtual void narrow(const Domain &next);
  /// Joins, and returns true, if the join is exactly the union. Otherwise changes nothing, and
  /// sets *witness, unless that is null, to a point of the join that is in neither operand.
  virtual bool joinIfExact(const Domain &other, Coordinates *witness);
  /// Removes the points of `other`.
  virtual void subtract(const Domain &other);
  /// Adds every p + t * q, for p in this value, q in `other` and t >= 0 (on a grid, t an integer).
  virtual void timeElapse(const Domain &other);

  // Dimensions.

  /// Appends unconstrained dimensions.
  virtual void addDimensions(Dim count);
  /// Projects away the given sorted dimensions; the others keep their order.
  virtual void removeDimensions(std::span<const Dim> removed);
  /// The projection whose dimension i is kept[i].
  virtual DomainPtr project(std::span<const Dim> kept) const;
  /// The Cartesian product: the dimensions of `other`, any number of them, come last.
  virtual void concatenate(const Domain &other);

  // Disjunctions. A value that is not disjunctive is its own only disjunct.

  virtual bool isDisjunctive() const;
  /// Non-empty values, none of them disjunctive, whose union is this value.
  virtual std::vector<DomainPtr> disjuncts() const;
  /// Replaces pairs of disjuncts by their join, while some such join is exact.
  virtual void mergeDisjuncts();
  /// Joins disjuncts until at most `limit` > 0 are left.
  virtual void collapse(std::size_t limit);

  // Representation.

  /// By default, writes the constraints and congruences.
  virtual void dump(DumpWriter &out) const;
  /// Reads what dump() wrote into this value, a universe. Trusts nothing in the text.
  virtual void load(DumpReader &in);
  /// The bytes in use; by default, an estimate from the constraints.
  virtual std::size_t memorySize() const;
  /// Whether the representation is as the domain's header says.
  virtual bool checkInvariant() const;

  // Work.

  void charge(std::uint64_t steps) const {
    if (WorkMeter *meter = options().meter.get())
      meter->addWork(steps);
  }
  /// Whether one operation that has taken so many steps is past its budget.
  bool exceedsBudget(std::uint64_t steps) const {
    return options().workBudget != 0 && steps > options().workBudget;
  }
  /// To be called before giving a coarser result for lack of budget: throws BudgetExceeded or
  /// counts a coarsening, as the options say.
  void giveUp(std::string_view operation) const;

protected:
  Domain(SetupPtr setup, Dim dimension) : dimension_(dimension), setup_(std::move(setup)) {}
  Domain(const Domain &) = default;
  Domain &operator=(const Domain &) = default;

  /// The widening that a request asks for; may be empty.
  std::string_view wideningName(const WideningRequest &request) const {
    return request.name.empty() ? std::string_view(options().widening) : request.name;
  }

  Dim dimension_;

private:
  SetupPtr setup_;
};

/// The same set, or one that contains it, in another domain or over other numbers.
DomainPtr convert(const Domain &value, const SetupPtr &target,
                  Complexity complexity = Complexity::Any);

} // namespace numan
