// The checks of arguments, and their messages.
#include "api/checks.h"

#include "cartesian/setup.h"

#include <fmt/core.h>

#include <algorithm>

namespace numan {
namespace {

void checkSameNumbers(const Domain &a, const Domain &b) {
  if (a.overIntegers() != b.overIntegers())
    throw DomainMismatch("one operand is over the integers and the other over the rationals");
}

} // namespace

SetupPtr checkedSetup(std::string_view domain, const DomainOptions &options) {
  const DomainKind kind = DomainKind::parse(domain);
  kind.checkWidening(options.widening);
  if (options.favorAxes && (*options.favorAxes < -1 || *options.favorAxes > 1))
    throw InvalidArgument(fmt::format("favorAxes is {}, not -1, 0 or 1", *options.favorAxes));
  return makeFactoredSetup(kind, options);
}

void checkRoom(Dim dimension, Dim count) {
  if (count > NumericSet::maxDimension - dimension)
    throw InvalidArgument(fmt::format("a set has at most {} dimensions", NumericSet::maxDimension));
}

void checkVariable(const Domain &value, Dim variable) {
  if (variable >= value.dimension())
    throw DimensionMismatch(
        fmt::format("a set of dimension {} has no variable x{}", value.dimension(), variable));
}

void checkForm(const Domain &value, const LinearExpr &expr) {
  if (!expr.isConstant())
    checkVariable(value, expr.terms().back().variable);
}

std::vector<Dim> checkedVariables(const Domain &value, const std::vector<Variable> &variables) {
  std::vector<Dim> indices;
  for (const Variable variable : variables) {
    checkVariable(value, variable.index());
    indices.push_back(variable.index());
  }
  std::sort(indices.begin(), indices.end());
  indices.erase(std::unique(indices.begin(), indices.end()), indices.end());
  return indices;
}

void checkSameDomain(const Domain &a, const Domain &b) {
  if (a.kind() != b.kind())
    throw DomainMismatch(fmt::format("the operands are of the domains '{}' and '{}'",
                                     a.kind().name(), b.kind().name()));
  checkSameNumbers(a, b);
  if (!areFactoredAlike(*a.setup(), *b.setup()))
    throw DomainMismatch("one operand is held blockwise and the other is not");
}

void checkSameSpace(const Domain &a, const Domain &b) {
  if (a.dimension() != b.dimension())
    throw DimensionMismatch(
        fmt::format("the operands have the dimensions {} and {}", a.dimension(), b.dimension()));
  checkSameNumbers(a, b);
}

void checkCompatible(const Domain &a, const Domain &b) {
  checkSameDomain(a, b);
  checkSameSpace(a, b);
}

} // namespace numan
