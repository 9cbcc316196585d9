// A cone that is converted only when both descriptions are needed, and shared until written.
//
// It is a base description, if there is one, and pending rows on one side. Copies share both, and
// with the pending rows the result of converting them: the first copy to ask fills that in, under
// a lock, so different threads may hold copies.
#pragma once

#include "poly/conversion.h"

#include <atomic>
#include <memory>
#include <mutex>

namespace numan::poly {

class Cone {
public:
  /// The cone that has these constraints, or these generators.
  Cone(Side side, System rows) : pending_(std::make_shared<Pending>(side, std::move(rows))) {}
  explicit Cone(std::shared_ptr<Description> description) : base_(std::move(description)) {}

  /// Both descriptions, if they are known.
  const Description *description() const {
    if (!pending_)
      return base_.get();
    return pending_->converted.load(std::memory_order_acquire) ? pending_->result.get() : nullptr;
  }
  /// Both descriptions, or null if finding them takes more work than there is. With `marked`, the
  /// last column marks faces, as faces.h says.
  const Description *describe(Work &work, bool marked) const;
  /// Whether the rows of a side, perhaps redundant ones, can be read without a conversion.
  bool has(Side side) const { return description() != nullptr || pending_->side == side; }
  bool sharesWith(const Cone &other) const {
    const Description *known = description();
    return known != nullptr ? known == other.description() : pending_ == other.pending_;
  }
  std::size_t pendingRows() const { return description() != nullptr ? 0 : pending_->rows.size(); }
  bool hasBase() const { return base_ != nullptr; }
  const Description &base() const { return *base_; }
  std::size_t memorySize() const;
  /// Lets go of the pending rows and the old base, if they have been converted.
  void settle();

  // These need has(side).

  /// Whether `test(row, isLinear)` holds of every row.
  template <class Test> bool all(Side side, Test &&test) const {
    if (const Description *known = description())
      return known->side(side).all(test);
    return (!base_ || base_->side(side).all(test)) && pending_->rows.all(test);
  }
  template <class Visit> void forEach(Side side, Visit &&visit) const {
    all(side, [&](RowRef row, bool isLinear) { return visit(row, isLinear), true; });
  }
  /// A copy of all the rows.
  System rows(Side side) const;
  /// Where to add rows.
  System &extend(Side side);

  /// Replaces every row by `row * scale + sign * (row . probe) * direction`, over its gcd.
  struct Shear {
    RowRef probe, direction;
    Integer scale;
    int sign;

    void apply(System &rows) const;
  };
  /// Applies an invertible linear map, given by what it does to each side.
  void transform(const Shear &constraints, const Shear &generators);
  /// Moves columns, as Matrix::appendRemapped() does; the new ones are unconstrained. A column may
  /// be dropped if no constraint uses it, in the base either, or if the cone has generators only.
  void remap(std::span<const std::size_t> target, std::size_t width);

private:
  struct Pending {
    Pending(Side which, System added) : side(which), rows(std::move(added)) {}
    Pending(Side which, std::size_t width) : side(which), rows(width) {}

    Side side;
    System rows;
    std::mutex mutex;
    std::atomic<bool> converted = false;
    std::shared_ptr<Description> result;
    /// The highest limit that a conversion has run into.
    std::uint64_t failedLimit = 0;
  };

  Pending &writablePending();

  std::shared_ptr<Description> base_;
  std::shared_ptr<Pending> pending_;
};

} // namespace numan::poly
