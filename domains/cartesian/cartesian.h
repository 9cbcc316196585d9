// A value of a domain as the product of its independent blocks (Halbwachs, Merchat and Gonnord,
// "Some Ways to Reduce the Space Dimension in Polyhedra Computations").
//
// A variable is unconstrained, or lies in one block. On polyhedra each operation gives the set that
// the domain itself would, unless options().blockwise keeps joins and widenings within the blocks.
// Over the integers each block rounds on its own, which can only be tighter.
//
// Copies share their blocks of polyhedra, which several threads may read; a shared block is never
// written. A block may be empty without that being known, and may be a product itself.
#pragma once

#include "core/domain.h"
#include "poly/buffer.h"

#include <atomic>

namespace numan::cartesian {

using Variables = poly::Buffer<Dim, 8>;
using VariableSpan = std::span<const Dim>;

struct Block {
  /// Sorted; variables[i] is dimension i of the value.
  Variables variables;
  /// Null in a block of polyhedra that is only a range: neither empty nor all, and over the
  /// integers with closed integer ends.
  DomainPtr value;
  Interval range;
  /// Whether an update may have made some of its variables independent.
  mutable std::atomic<bool> maySplit = false;
};
using BlockPtr = std::shared_ptr<Block>;

/// The form over the positions of its variables in a sorted list.
LinearExpr localised(const LinearExpr &expr, VariableSpan variables);
/// Whether a sorted list is 0, 1, 2, ..., so that forms need no renaming.
inline bool isPrefix(VariableSpan variables) {
  return variables.empty() || variables.back() + 1 == variables.size();
}
Variables variablesOf(const LinearExpr &expr);

class Cartesian final : public Domain {
public:
  Cartesian(const SetupPtr &setup, Dim dimension);

  // blocks.cpp.
  DomainPtr clone() const override;
  void setEmpty() override;
  void remap(std::span<const Dim> target, Dim newDimension) override;
  void addDimensions(Dim count) override;
  void concatenate(const Domain &other) override;
  void dump(DumpWriter &out) const override;
  void load(DumpReader &in) override;
  std::size_t memorySize() const override;
  bool checkInvariant() const override;

  // queries.cpp.
  bool isEmpty() const override;
  bool isUniverse() const override;
  Interval bounds(const LinearExpr &expr) const override;
  Interval range(Dim variable) const override;
  std::optional<Frequency> frequency(const LinearExpr &expr) const override;
  std::optional<Optimum> maximize(const LinearExpr &expr) const override;
  bool includes(const Domain &other) const override;
  bool isDisjointFrom(const Domain &other) const override;
  Dim affineDimension() const override;
  std::vector<Constraint> constraints() const override;
  std::vector<Constraint> minimizedConstraints() const override;
  std::vector<Constraint> constraintsAtHand() const override;
  std::vector<Congruence> congruences() const override;
  std::vector<Generator> generators() const override;
  std::vector<std::vector<Dim>> independentBlocks() const override;
  Certificate certificate() const override;

  // transfer.cpp.
  void assume(const Constraint &constraint) override;
  void assumeAll(std::span<const Constraint> constraints) override;
  void assumeCongruence(const Congruence &congruence) override;
  void assign(Dim variable, const LinearExpr &expr, const Integer &denominator) override;
  void preimage(Dim variable, const LinearExpr &expr, const Integer &denominator) override;
  void forget(Dim variable) override;
  void addGenerators(std::span<const Generator> generators) override;
  void closeTopologically() override;

  // lattice.cpp and exact_join.cpp.
  void meet(const Domain &other) override;
  void join(const Domain &other) override;
  void widenBy(const Domain &larger, std::string_view name) override;
  void widen(const Domain &next, const WideningRequest &request) override;
  void narrow(const Domain &next) override;
  void timeElapse(const Domain &other) override;
  bool joinIfExact(const Domain &other, Coordinates *witness) override;

private:
  /// Sorted sets of variables, each a union of blocks in both operands.
  using Groups = std::vector<Variables>;
  using Operation = void (Domain::*)(const Domain &);

  /// A block of at most so many variables is not worth splitting for its own sake.
  static constexpr std::size_t smallBlock = 6;

  static const Cartesian &of(const Domain &value) { return static_cast<const Cartesian &>(value); }
  const SetupPtr &blockSetup() const { return setup()->blocks; }
  bool isPolyhedral() const { return polyhedral_; }
  /// Whether a range alone says all about the variable.
  bool isRange(Dim variable) const {
    return polyhedral_ && (!blockOf_[variable] || !blockOf_[variable]->value);
  }
  const Interval &rangeOf(Dim variable) const;
  Variables allVariables() const;
  template <class Visit> void forEachBlock(Visit visit) const {
    for (Dim variable = 0; variable < dimension_; ++variable)
      if (const Block *block = blockOf_[variable].get(); block && block->variables[0] == variable)
        visit(*block);
  }
  /// Makes a change of several steps, or none of it if one throws.
  template <class Change> void atomically(Change change) {
    Cartesian result = *this;
    change(result);
    *this = std::move(result);
  }

  // Reading blocks.

  /// The block, if it is a value of the domain over exactly these variables.
  const Block *blockOver(VariableSpan variables) const;
  /// The variables, with all that share a block with one of them, sorted.
  Variables withRelated(VariableSpan variables) const;
  /// The projection on sorted variables, in the domain of the blocks. No other block may be empty.
  DomainPtr gathered(VariableSpan variables) const;
  /// The same, for an operand: `spare` holds the result unless a block does.
  const Domain &viewOf(VariableSpan variables, DomainPtr &spare) const;
  DomainPtr whole() const;
  std::vector<Constraint> collect(std::vector<Constraint> (Domain::*list)() const) const;

  // Writing blocks.

  void setRange(Dim variable, Interval range);
  void install(VariableSpan variables, DomainPtr value, bool maySplit);
  /// Takes the blocks that `other` has on these variables.
  void adopt(const Cartesian &other, VariableSpan variables);
  /// A copy of a block's value that obeys the options of this one.
  DomainPtr adopted(const Domain &value) const;
  /// A block that nothing shares, which has these variables and a value of the domain.
  Block &merged(VariableSpan variables);
  /// Turns the block of the variable into a range, or into none, if it is no more than that.
  void simplify(Dim variable);
  /// Splits the blocks of these variables where that is cheap, and worth it or `wanted`.
  void splitBlocks(VariableSpan variables, bool wanted);
  bool isWorthSplitting(Dim variable, bool wanted) const;
  void split(const BlockPtr &block);

  // Transfer functions.

  bool assumeOnRange(const Constraint &constraint);
  /// The form with the integer value of each variable that has just one; nothing if none has.
  std::optional<LinearExpr> withoutConstants(const LinearExpr &expr) const;
  void assumeInBlock(const Constraint &constraint);

  // Operations on two values.

  /// Where the two do not share their blocks.
  Groups groupsAgainst(const Cartesian &other) const;
  bool areRanges(const Cartesian &other, VariableSpan group) const {
    return group.size() == 1 && isRange(group[0]) && other.isRange(group[0]);
  }
  bool includesOn(const Cartesian &other, VariableSpan group) const;
  bool includesBlock(const Block &block, const Cartesian &other) const;
  /// The groups, after splitting both values if they are several. `spare` may hold the other.
  Groups align(const Cartesian *&other, std::optional<Cartesian> &spare);
  void combineOn(const Cartesian &other, VariableSpan group, Operation operation);
  void joinOn(const Cartesian &other, VariableSpan group);
  void joinTogether(const Cartesian &other, Groups groups);
  DomainPtr hullOn(const Cartesian &other, const Groups &groups, VariableSpan variables) const;
  bool keepsEqualities(const Cartesian &next, const Groups &groups) const;
  void widenGroups(const Cartesian &next, WideningRequest request);
  void widenOn(const Cartesian &next, VariableSpan group, WideningRequest request);
  bool joinFactorsIfExact(const Cartesian &other, Coordinates *witness);

  /// Null for an unconstrained variable; all null if the value is marked empty.
  std::vector<BlockPtr> blockOf_;
  bool polyhedral_;
  mutable enum class Emptiness : unsigned char { Unknown, Empty, Inhabited } emptiness_;
};

/// The sorted union of the groups.
Variables unionOf(std::span<const Variables> groups);

} // namespace numan::cartesian
