// A set of points held in a numeric domain: the value type of the library.
#pragma once

#include "numan/complexity.h"
#include "numan/constraint.h"
#include "numan/domain_kind.h"
#include "numan/errors.h"
#include "numan/interval.h"
#include "numan/landmarks.h"
#include "numan/version.h"

#include <iosfwd>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace numan {

class Domain;

enum class Comparison { Less, LessEqual, Equal, GreaterEqual, Greater };

/// How a set stands to a constraint or a congruence. All three hold of the empty set.
struct SetRelation {
  /// No point satisfies it.
  bool disjoint = false;
  /// Every point satisfies it.
  bool included = false;
  /// Every point lies on its boundary; a congruence is its own boundary.
  bool saturates = false;

  bool strictlyIntersects() const { return !disjoint && !included; }
  friend bool operator==(const SetRelation &, const SetRelation &) = default;
};

/// What a powerset's widening counts to tell that a disjunct, or the hull, has made progress.
enum class WideningCertificate {
  /// What the base domain's own widening makes fall.
  OfDomain,
  /// The equalities, then the inequalities.
  H79,
  /// The equalities, then the lines, inequalities, vertices and rays.
  Bhrz03,
};

struct WideningOptions {
  /// One of DomainKind::widenings(); empty for DomainOptions::widening.
  std::string name;
  /// Limited extrapolation: those that hold of both operands are kept.
  std::vector<Constraint> thresholds;
  std::vector<Congruence> congruenceThresholds;
  /// Bounded extrapolation: each bound on a variable that has not moved is kept.
  bool bounded = false;
  /// While *tokens > 0, a widening that would lose precision takes a token and joins instead.
  unsigned *tokens = nullptr;
  /// Bounded extrapolation in which a bound that has moved goes to the next of these numbers, and
  /// is dropped only past the last. PPL's are {-2, -1, 0, 1, 2}.
  std::vector<Rational> stopPoints;
  /// Widening with landmarks; the object is that of the loop's tests, and is updated.
  Landmarks *landmarks = nullptr;
  /// For a powerset: the widening of its disjuncts, and the measure of progress of BHZ03.
  std::string baseName;
  WideningCertificate certificate = WideningCertificate::OfDomain;
};

/// variable' = expr / denominator.
struct Assignment {
  Variable variable;
  LinearExpr expr;
  Integer denominator = 1;
};

/// The integers of a machine, in two's complement if they are signed.
struct MachineType {
  unsigned bits = 32;
  bool isSigned = true;
};

/// What becomes of a value that its type cannot hold.
enum class Overflow { Wraps, GivesAnyValue, Impossible };

struct WrapOptions {
  Overflow overflow = Overflow::Wraps;
  /// A test on the wrapped values. It refines each case before they are joined, which is more
  /// precise than refining the result.
  std::vector<Constraint> guard;
  /// A variable that spans more periods of its type keeps only its congruences.
  std::size_t maxCases = 16;
};

/// An update gives a set that contains the exact result, and a test answers true only when it is
/// sure. Two operands must agree in domain, dimension and number type. An operation that throws a
/// DomainError changes nothing. Separate values, copies included, may be used from separate
/// threads; one value may not, even through const operations. A moved-from value may only be
/// assigned or destroyed.
class NumericSet {
public:
  static constexpr Dim maxDimension = Dim{1} << 20;

  // `domain` is a name such as "oct", "poly+grid" or "powerset(box)"; see DomainKind.
  static NumericSet universe(std::string_view domain, Dim dimension,
                             const DomainOptions &options = {});
  static NumericSet empty(std::string_view domain, Dim dimension,
                          const DomainOptions &options = {});
  static NumericSet fromConstraints(std::string_view domain, Dim dimension,
                                    const std::vector<Constraint> &constraints,
                                    const DomainOptions &options = {});
  static NumericSet fromCongruences(std::string_view domain, Dim dimension,
                                    const std::vector<Congruence> &congruences,
                                    const DomainOptions &options = {});
  static NumericSet fromGenerators(std::string_view domain, Dim dimension,
                                   const std::vector<Generator> &generators,
                                   const DomainOptions &options = {});
  /// Keeps the options, but for the name of the widening.
  NumericSet convertedTo(std::string_view domain) const;
  /// From the rationals to the integers, only the integer points are kept.
  NumericSet convertedTo(std::string_view domain, const DomainOptions &options) const;
  /// The hull of a powerset's disjuncts is not bound by the complexity.
  NumericSet convertedTo(std::string_view domain, const DomainOptions &options,
                         Complexity complexity) const;

  NumericSet(const NumericSet &other);
  NumericSet(NumericSet &&other) noexcept;
  NumericSet &operator=(const NumericSet &other);
  NumericSet &operator=(NumericSet &&other) noexcept;
  ~NumericSet();

  const DomainKind &kind() const;
  const DomainOptions &options() const;
  Dim dimension() const;

  // Descriptions. Those of a powerset describe its hull; see disjuncts().

  std::vector<Constraint> constraints() const;
  /// Equalities are explicit, and no constraint follows from the others.
  std::vector<Constraint> minimizedConstraints() const;
  /// A minimal system, with the equalities as congruences of modulus 0.
  std::vector<Congruence> congruences() const;
  /// A minimal system.
  std::vector<Generator> generators() const;
  /// Non-empty values of a domain that is not a powerset, whose union is this set.
  std::vector<NumericSet> disjuncts() const;

  // Properties.

  bool isEmpty() const;
  bool isUniverse() const;
  bool isBounded() const;
  /// Whether every point is isolated.
  bool isDiscrete() const;
  bool isTopologicallyClosed() const;
  /// The dimension of the affine hull; 0 for the empty set.
  Dim affineDimension() const;
  /// Whether forgetting the variable would change the set, or the set is empty.
  bool constrains(Variable variable) const;
  /// An interval that has every value of the form.
  Interval bounds(const LinearExpr &expr) const;
  /// A progression that has every value of the form, if one is known.
  std::optional<Frequency> frequency(const LinearExpr &expr) const;
  /// Nothing if the set is empty or the form is unbounded in that direction.
  std::optional<Optimum> maximize(const LinearExpr &expr) const;
  std::optional<Optimum> minimize(const LinearExpr &expr) const;
  bool containsPoint(const Coordinates &point) const;
  /// Whether adding the generator would leave the set, or one of its disjuncts, as it is.
  bool subsumes(const Generator &generator) const;

  // Comparisons. A powerset compares disjunct by disjunct; see covers().

  bool contains(const NumericSet &other) const;
  bool strictlyContains(const NumericSet &other) const;
  bool isDisjointFrom(const NumericSet &other) const;
  bool operator==(const NumericSet &other) const;

  // Searches. These are exact on every domain, and may take exponential time.

  std::optional<Coordinates> findPoint() const;
  std::optional<Coordinates> findIntegerPoint() const;
  bool containsIntegerPoint() const { return findIntegerPoint().has_value(); }
  SetRelation relationWith(const Constraint &constraint) const;
  SetRelation relationWith(const Congruence &congruence) const;
  /// Whether this set has every point of `other`, which may be of another domain.
  bool covers(const NumericSet &other) const;
  bool hasSamePoints(const NumericSet &other) const { return covers(other) && other.covers(*this); }

  // Adding is exact, or throws UnsupportedConstraint. Refining takes anything, and approximates.

  void addConstraint(const Constraint &constraint) { addConstraints({constraint}); }
  void addConstraints(const std::vector<Constraint> &constraints);
  void addCongruence(const Congruence &congruence) { addCongruences({congruence}); }
  void addCongruences(const std::vector<Congruence> &congruences);
  void refine(const Constraint &constraint);
  void refine(const Congruence &congruence);
  /// If no point satisfies the constraint, also notes how far away it is.
  void refine(const Constraint &constraint, Landmarks &landmarks);
  /// On a box, the constraints are propagated in turn, for several rounds.
  void refineAll(const std::vector<Constraint> &constraints);
  void dropSomeNonIntegerPoints();
  /// Throws UnsupportedConstraint on a kind of generator that the domain lacks, and
  /// InvalidArgument if the set is empty and no generator is a point.
  void addGenerators(const std::vector<Generator> &generators);
  void addGenerator(const Generator &generator) { addGenerators({generator}); }

  // Images and preimages. The variables of the first argument take new values; those of the other
  // arguments have their old ones. Over the integers, a fractional result is no result.

  /// variable' = expr / denominator.
  void affineImage(Variable variable, const LinearExpr &expr, const Integer &denominator = 1);
  void affinePreimage(Variable variable, const LinearExpr &expr, const Integer &denominator = 1);
  /// All at once: each right side reads the old values. No variable may be assigned twice.
  void parallelImage(const std::vector<Assignment> &assignments);
  /// Brings each variable, which must stand for an integer, into the range of the type.
  void wrap(const std::vector<Variable> &variables, MachineType type,
            const WrapOptions &options = {});
  /// lhs' compares so with rhs.
  void generalizedImage(const LinearExpr &lhs, Comparison comparison, const LinearExpr &rhs);
  void generalizedPreimage(const LinearExpr &lhs, Comparison comparison, const LinearExpr &rhs);
  /// lhs' = rhs (mod modulus).
  void modularImage(const LinearExpr &lhs, const LinearExpr &rhs, const Integer &modulus);
  void modularPreimage(const LinearExpr &lhs, const LinearExpr &rhs, const Integer &modulus);
  /// lower / denominator <= variable' <= upper / denominator.
  void boundedImage(Variable variable, const LinearExpr &lower, const LinearExpr &upper,
                    const Integer &denominator = 1);
  void boundedPreimage(Variable variable, const LinearExpr &lower, const LinearExpr &upper,
                       const Integer &denominator = 1);
  void unconstrain(Variable variable) { unconstrain(std::vector<Variable>{variable}); }
  void unconstrain(const std::vector<Variable> &variables);
  void closeTopologically();

  // Operations on two sets.

  void meet(const NumericSet &other);
  void join(const NumericSet &other);
  /// Joins, and returns true, if the join is exactly the union. Otherwise changes nothing, and
  /// sets *witness, unless that is null, to a point of the join that is in neither operand.
  bool joinIfExact(const NumericSet &other, Coordinates *witness = nullptr);
  /// The same decision for one or more operands.
  static std::optional<NumericSet> exactJoin(const std::vector<NumericSet> &operands,
                                             Coordinates *witness = nullptr);
  void subtract(const NumericSet &other);
  /// Adds every p + t * q, for p in this set, q in `rates` and t >= 0 (on a grid, t an integer).
  void timeElapse(const NumericSet &rates);
  /// Drops the constraints, congruences and disjuncts that make no difference to the meet with
  /// the context. Returns whether that meet has a point.
  bool simplifyInContext(const NumericSet &context);
  /// Widens this set, the older one; `next` need not contain it.
  void widen(const NumericSet &next, const WideningOptions &options = {});
  void narrow(const NumericSet &next);

  // Powersets. A value of any other domain stays as it is.

  /// Replaces pairs of disjuncts by their join, while some such join is exact.
  void mergeDisjuncts();
  /// Joins disjuncts until at most `limit` are left.
  void collapse(std::size_t limit = 1);

  // Dimensions. New ones come last, and those that stay keep their order.

  void addDimensions(Dim count);
  void addDimensionsAtZero(Dim count);
  void removeDimensions(const std::vector<Variable> &variables);
  void removeHigherDimensions(Dim newDimension);
  /// Moves dimension i to target[i], or removes it if that is noDim. The images must be 0 to
  /// m - 1, each once.
  void mapDimensions(const std::vector<Dim> &target);
  /// Adds dimensions that are each constrained like the variable. In a powerset, each may follow
  /// a different disjunct.
  void expandDimension(Variable variable, Dim count);
  /// Expands each disjunct on its own, so that all the copies follow the same one.
  void expandDimensionByDisjunct(Variable variable, Dim count);
  /// Removes the variables, and lets `destination` take the values of any of them too.
  void foldDimensions(const std::vector<Variable> &variables, Variable destination);
  /// The Cartesian product with a set of any dimension.
  void concatenate(const NumericSet &other);

  // Representation.

  std::string toString(const VariableNames &names = {}) const;
  /// Versioned text with the domain, the number type, the value and a checksum.
  std::string dump() const;
  /// Reads a dump, whose number type overrides that of the options. Throws DamagedDump, also for
  /// more dimensions than the limit: a short text can describe a value that fills the memory.
  static NumericSet load(std::string_view text, const DomainOptions &options = {},
                         Dim dimensionLimit = 1024);
  /// The bytes in use, shared ones included.
  std::size_t memorySize() const;
  bool checkInvariant() const;

private:
  friend struct NumericSetAccess;
  explicit NumericSet(std::unique_ptr<Domain> value);

  std::unique_ptr<Domain> value_;
};

std::ostream &operator<<(std::ostream &out, const NumericSet &set);

} // namespace numan
