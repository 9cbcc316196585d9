// The lazy conversion of a cone, and the changes that need none.
#include "poly/cone.h"

#include "poly/faces.h"

namespace numan::poly {
namespace {

template <class T> bool isOnlyOwner(const std::shared_ptr<T> &pointer) {
  // The copy is an acquiring update of the count: it orders our writes after the reads of any
  // thread that has let go of the object.
  return pointer.use_count() == 1 && std::shared_ptr<T>(pointer).use_count() == 2;
}

void shearRows(Matrix &rows, const Probe &probe, const Cone::Shear &shear) {
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const Integer product = probe.dot(rows[i]);
    if (!product.isZero())
      rows.combine(i, shear.scale, rows[i], shear.sign < 0 ? -product : product, shear.direction);
  }
  rows.collectGarbage();
}

void remapRows(const System &from, std::span<const std::size_t> target, System &to) {
  to.linear.appendRemapped(from.linear, target);
  to.conic.appendRemapped(from.conic, target);
}

void addLinesForNewColumns(System &generators, std::span<const std::size_t> target) {
  Buffer<bool, 64> taken(generators.width(), false);
  for (const std::size_t column : target)
    if (column != Matrix::noColumn)
      taken[column] = true;
  for (std::size_t column = 0; column < taken.size(); ++column)
    if (!taken[column])
      generators.linear.appendUnit(column);
}

} // namespace

const Description *Cone::describe(Work &work, bool marked) const {
  if (const Description *known = description())
    return known;
  const std::lock_guard lock(pending_->mutex);
  if (pending_->result || work.limit() <= pending_->failedLimit)
    return pending_->result.get();
  auto result = std::make_shared<Description>(pending_->rows.width());
  try {
    if (marked)
      convertMarked(base_.get(), pending_->side, pending_->rows, work, *result);
    else
      convert(base_.get(), pending_->side, pending_->rows, pending_->rows.width(), work, *result);
  } catch (const Work::Exhausted &) {
    pending_->failedLimit = work.limit();
    return nullptr;
  }
  pending_->result = std::move(result);
  pending_->converted.store(true, std::memory_order_release);
  return pending_->result.get();
}

std::size_t Cone::memorySize() const {
  std::size_t size = pending_ ? sizeof(Pending) + pending_->rows.heapSize() : 0;
  for (const Description *held :
       {static_cast<const Description *>(base_.get()), pending_ ? description() : nullptr})
    if (held != nullptr)
      size += sizeof(Description) + held->constraints.heapSize() + held->generators.heapSize() +
              held->slack.heapSize();
  return size;
}

System Cone::rows(Side side) const {
  if (const Description *known = description())
    return known->side(side);
  System rows = pending_->rows;
  if (base_)
    rows.appendAll(base_->side(side));
  return rows;
}

void Cone::settle() {
  if (pending_ && pending_->converted.load(std::memory_order_acquire)) {
    base_ = pending_->result;
    pending_.reset();
  }
}

Cone::Pending &Cone::writablePending() {
  if (!isOnlyOwner(pending_))
    pending_ = std::make_shared<Pending>(pending_->side, pending_->rows);
  // Another copy may have converted the rows before it let go of them.
  pending_->converted.store(false, std::memory_order_relaxed);
  pending_->result.reset();
  pending_->failedLimit = 0;
  return *pending_;
}

System &Cone::extend(Side side) {
  settle();
  if (pending_)
    return writablePending().rows;
  pending_ = std::make_shared<Pending>(side, base_->constraints.width());
  return pending_->rows;
}

void Cone::Shear::apply(System &rows) const {
  const Probe sparse(probe, rows.width());
  shearRows(rows.linear, sparse, *this);
  shearRows(rows.conic, sparse, *this);
}

void Cone::transform(const Shear &constraints, const Shear &generators) {
  settle();
  if (pending_)
    (pending_->side == Side::Constraints ? constraints : generators).apply(writablePending().rows);
  if (!base_)
    return;
  if (!isOnlyOwner(base_))
    base_ = std::make_shared<Description>(*base_);
  constraints.apply(base_->constraints);
  generators.apply(base_->generators);
  reduce(base_->constraints);
  reduce(base_->generators);
}

void Cone::remap(std::span<const std::size_t> target, std::size_t width) {
  settle();
  if (pending_) {
    auto moved = std::make_shared<Pending>(pending_->side, width);
    remapRows(pending_->rows, target, moved->rows);
    if (!base_ && moved->side == Side::Generators) {
      for (Matrix *rows : {&moved->rows.linear, &moved->rows.conic})
        for (std::size_t i = 0; i < rows->size(); ++i)
          rows->normalize(i);
      addLinesForNewColumns(moved->rows, target);
    }
    pending_ = std::move(moved);
  }
  if (!base_)
    return;
  auto moved = std::make_shared<Description>(width);
  remapRows(base_->constraints, target, moved->constraints);
  remapRows(base_->generators, target, moved->generators);
  addLinesForNewColumns(moved->generators, target);
  moved->slack = base_->slack;
  moved->slackRows = base_->slackRows;
  moved->faceRows = base_->faceRows;
  // The line of a dropped column is now zero, and goes here.
  reduce(moved->constraints);
  reduce(moved->generators);
  base_ = std::move(moved);
}

} // namespace numan::poly
