// A value of any domain over sparse variables, kept as a product of independent blocks.
//
// Any index is a variable; one that was never mentioned is unconstrained and costs nothing. A
// variable that is related to no other is a plain interval. Copies share their parts until these
// are written, and operations on two values skip the parts that they share. Because the parts may
// fill caches, values that are copies of one another belong to one thread.
#pragma once

#include "numan/constraint.h"
#include "numan/domain_kind.h"
#include "numan/interval.h"

#include <cstddef>
#include <functional>
#include <memory>
#include <span>
#include <vector>

namespace numan {

struct FactoringOptions {
  /// When false, all the variables form one block, and the domain alone computes every result.
  bool enabled = true;
  /// The most variables in a block; relations that need more are dropped. 1 gives intervals.
  std::size_t maxBlockSize = 16;
  /// Whether each integer variable has a stride even if the domain has no congruences.
  bool strides = false;
  /// A bound this large stays in its variable's cell, unless the other bound is near it. The
  /// default is a little under 2^31, so that the limits of `int` still count after small shifts.
  std::int64_t wideLimit = (std::int64_t{1} << 31) - (1 << 16);
};

/// The integers `residue + k * modulus`. A modulus of 0 means a constant, and 1 any integer;
/// with any but 0, 0 <= residue < modulus.
struct Stride {
  Integer modulus = 1;
  Integer residue;
  friend bool operator==(const Stride &, const Stride &) = default;
};

namespace factoring {
struct Context;
struct Node;
/// The representation of Factored; not part of the interface.
struct State {
  std::shared_ptr<const Context> context;
  std::shared_ptr<Node> root;
  bool bottom = false;
};
} // namespace factoring

/// The operands of an operation must derive from one constructed value.
class Factored {
public:
  /// The value that holds every point. A spent budget always coarsens, and never throws; a
  /// powerset without a limit on its disjuncts is given one.
  explicit Factored(const DomainKind &kind, const DomainOptions &options = {},
                    const FactoringOptions &factoring = {});
  Factored top() const { return Factored({state_.context, nullptr, false}); }
  Factored bottom() const { return Factored({state_.context, nullptr, true}); }
  void setBottom() { state_ = {state_.context, nullptr, true}; }

  const DomainKind &kind() const;
  /// The work and the coarsenings of all the values that derive from the same constructed one.
  const WorkMeter &meter() const;

  // Queries.

  bool isBottom() const { return state_.bottom; }
  bool isTop() const { return !state_.bottom && !state_.root; }
  /// Over the integers, the finite ends are closed integers. Empty on bottom.
  Interval bounds(const LinearExpr &expr) const;
  Interval bounds(Variable variable) const;
  /// A stride that has every value of the form, over the integers; modulus 1 if none is known.
  Stride congruence(const LinearExpr &expr) const;
  bool entails(const Constraint &constraint) const;
  /// Whether `other` is a subset.
  bool includes(const Factored &other) const;
  /// Whether the two are copies of one value: a constant-time test that implies equality.
  bool isCopyOf(const Factored &other) const {
    return state_.root == other.state_.root && state_.bottom == other.state_.bottom;
  }

  /// False only for a variable that is unconstrained.
  bool mentions(Variable variable) const;
  /// The variables that are mentioned, sorted.
  std::vector<Variable> variables() const;
  /// The variables of its block, sorted, itself among them.
  std::vector<Variable> relatedTo(Variable variable) const;
  /// With congruences(), describes the value, or the hull of a disjunctive one. Bottom gives one
  /// contradiction.
  std::vector<Constraint> constraints() const;
  std::vector<Congruence> congruences() const;
  /// At most `limit` > 0 non-empty values whose union contains this one, and equals it if the limit
  /// allows. None for bottom; the value itself unless the domain is a powerset.
  std::vector<Factored> disjuncts(std::size_t limit = 16) const;

  // Transfer functions.

  void assign(Variable variable, const LinearExpr &expr);
  /// Gives the variable any value of the range that is on the stride.
  void assignRange(Variable variable, const Interval &range, const Stride &stride = {});
  void assume(const Constraint &constraint);
  void assume(const Congruence &congruence);
  void assumeNonZero(const LinearExpr &expr);
  void forget(Variable variable);
  void forget(std::span<const Variable> variables);
  /// Forgets each variable that fails the test.
  void keepOnly(const std::function<bool(Variable)> &keep);

  // Operations on two values.

  void join(const Factored &other);
  /// Joins, and returns true, if the join is found to be exactly the union; otherwise changes
  /// nothing. On values without blocks, in a domain that is not relational, it is always found.
  bool joinIfExact(const Factored &other);
  void meet(const Factored &other);
  /// Widens this, the older value; the result contains both. A threshold that both satisfy is kept
  /// if the domain can hold it. With thresholds from a finite set, `while (!x.includes(y))
  /// x.widen(y)` ends for any sequence of y, provided that nothing else changes x.
  void widen(const Factored &next, std::span<const Constraint> thresholds = {});
  /// Gives a subset of this value that contains its meet with `next`.
  void narrow(const Factored &next);

private:
  explicit Factored(factoring::State state) : state_(std::move(state)) {}

  factoring::State state_;
};

} // namespace numan
