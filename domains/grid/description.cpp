// Choosing the side of the double description on which to work.
#include "grid/description.h"

#include <algorithm>
#include <utility>

namespace numan::grid {
namespace {

/// Whether row r is a step with pivot 1. Among generators that makes row 0 a point; among
/// congruences it says that the last row, which has only a constant, is true.
bool hasUnitStep(const Lattice &lattice, std::size_t r) {
  return lattice.kind(r) == RowKind::Step && lattice.pivot(r) == lattice.denominator();
}

} // namespace

Row homogeneous(const LinearExpr &expr, Dim dimension) {
  Row form(dimension + 1);
  form[0] = expr.constant();
  for (const LinearExpr::Term &term : expr.terms())
    form[term.variable + 1] = term.coefficient;
  return form;
}

Description::Description(Dim dimension, bool integers) : generators_(dimension + 1) {
  for (std::size_t c = 0; c <= dimension; ++c)
    generators_->addAxis(c == 0 || integers ? RowKind::Step : RowKind::Line, c);
}

void Description::setEmpty() {
  generators_.reset();
  congruences_.reset();
}

const Lattice &Description::generators() const {
  if (!generators_)
    generators_ = congruences_->dual();
  return *generators_;
}

const Lattice &Description::congruences() const {
  if (!congruences_)
    congruences_ = generators_->dual();
  return *congruences_;
}

Lattice &Description::editGenerators() {
  generators();
  congruences_.reset();
  return *generators_;
}

Lattice &Description::editCongruences() {
  congruences();
  generators_.reset();
  return *congruences_;
}

void Description::setGenerators(Lattice generators) {
  generators_ = std::move(generators);
  congruences_.reset();
}

void Description::setCongruences(Lattice congruences) {
  congruences_ = std::move(congruences);
  generators_.reset();
}

void Description::detectEmptiness() {
  if (generators_ ? !hasUnitStep(*generators_, 0)
                  : !hasUnitStep(*congruences_, congruences_->width() - 1))
    setEmpty();
}

void Description::addCongruence(Row form, const Integer &modulus) {
  if (isEmpty())
    return;
  if (canRestrictGenerators()) {
    editGenerators().restrict(form, modulus);
  } else {
    std::ranges::reverse(form);
    editCongruences().add(modulus.isZero() ? RowKind::Line : RowKind::Step, form, modulus);
  }
  detectEmptiness();
}

void Description::meet(const Description &other) {
  if (isEmpty() || other.isEmpty())
    return setEmpty();
  editCongruences().addAll(other.congruences());
  detectEmptiness();
}

void Description::keepIntegerPoints() {
  if (isEmpty() || (canRestrictGenerators() && generators_->denominator().isOne()))
    return;
  Lattice &rows = editCongruences();
  for (std::size_t c = rows.width(); c-- > 0;)
    rows.addAxis(RowKind::Step, c);
  detectEmptiness();
}

bool Description::includes(const Description &other) const {
  if (isEmpty() || other.isEmpty())
    return other.isEmpty();
  if ((!generators_ || !other.generators_) && congruences_ && other.congruences_)
    return other.congruences_->includes(*congruences_);
  return generators().includes(other.generators());
}

std::size_t Description::heapSize() const {
  return (generators_ ? generators_->heapSize() : 0) +
         (congruences_ ? congruences_->heapSize() : 0);
}

bool Description::checkInvariant() const {
  return isEmpty() || (generators().checkInvariant() && hasUnitStep(generators(), 0) &&
                       congruences().checkInvariant() && congruences().dual() == generators());
}

} // namespace numan::grid
