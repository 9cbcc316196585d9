// Choosing a domain: its name and its options.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace numan {

/// Counts what operations cost, in steps that do not depend on the machine. Threads may share one.
class WorkMeter {
public:
  std::uint64_t work() const { return work_.load(std::memory_order_relaxed); }
  /// How many operations gave a coarser result because their budget was spent.
  std::uint64_t coarsenings() const { return coarsenings_.load(std::memory_order_relaxed); }
  void addWork(std::uint64_t steps) { work_.fetch_add(steps, std::memory_order_relaxed); }
  void addCoarsening() { coarsenings_.fetch_add(1, std::memory_order_relaxed); }

private:
  std::atomic<std::uint64_t> work_ = 0;
  std::atomic<std::uint64_t> coarsenings_ = 0;
};

enum class OverBudget { Throw, Coarsen };

struct DomainOptions {
  /// Whether variables range over the integers, rather than the rationals.
  bool integers = false;
  /// One of DomainKind::widenings(); empty for the first.
  std::string widening;
  /// The heuristic of the parallelotope join, -1, 0 or 1; unset for the domain's best.
  std::optional<int> favorAxes;
  /// Whether to use the cheaper weak join, in the domains that have one.
  bool weakJoin = false;
  /// The most disjuncts that a powerset keeps; 0 for no limit.
  std::size_t maxDisjuncts = 0;
  /// The most steps that one operation may take, a step being about one operation on a
  /// coefficient. With 0 there is no limit, except that polyhedra stop a conversion at 2^30 steps.
  std::uint64_t workBudget = 0;
  /// Counts a coefficient of more bits than this as a spent budget, in the domains whose
  /// coefficients can grow without end; 0 for no limit.
  std::size_t maxCoefficientBits = 0;
  OverBudget overBudget = OverBudget::Throw;
  /// Where work and coarsenings are counted; may be null.
  std::shared_ptr<WorkMeter> meter;
  /// Whether a NumericSet of any domain keeps its independent variables apart, and joins and widens
  /// them apart. That is cheaper, but finds no relation between variables that no operand relates.
  bool blockwise = false;
};

/// A domain: "box", a reduced product "poly+grid", or a construction such as "powerset(oct)".
/// Immutable, and cheap to copy.
class DomainKind {
public:
  /// Throws UnknownName, with the valid choices.
  static DomainKind parse(std::string_view name);
  /// The names of the basic domains, sorted.
  static std::vector<std::string> names();
  /// The ways to combine them, such as "A+B" and "powerset(A)".
  static std::vector<std::string> combinators();

  /// The canonical spelling.
  const std::string &name() const;
  /// The domains that a product or a powerset is made of.
  const std::vector<DomainKind> &operands() const;
  /// Its own widenings, the default first, then those of its operands.
  const std::vector<std::string> &widenings() const;
  /// Throws UnknownName, with the valid choices, unless the name is empty or among widenings().
  void checkWidening(std::string_view name) const;

  friend bool operator==(const DomainKind &a, const DomainKind &b) {
    return a.data_ == b.data_ || a.name() == b.name();
  }

private:
  friend struct KindAccess;
  struct Data;
  explicit DomainKind(std::shared_ptr<const Data> data) : data_(std::move(data)) {}

  std::shared_ptr<const Data> data_;
};

} // namespace numan
