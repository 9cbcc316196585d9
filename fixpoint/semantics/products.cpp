// Products of two variables, in linear relations. The state remembers a few products as triples
// of dimensions; a new product x * y is compared with each A * B where y == B >= 0, since then
// x * y - A * B == (x - A) * y, and x - A has bounds.
#include "semantics/arithmetic.h"

#include "value/machine_range.h"

#include <algorithm>

namespace numan::fixpoint {
namespace {

/// Divides out, and returns, the constant factor of a form.
Wide takeConstantFactor(Operand &operand) {
  const Integer factor = gcd(operand.form->content(), operand.form->constant());
  if (factor <= 1 || !factor.isSmall())
    return 1;
  operand.form->divideExactly(factor);
  const Wide by = factor.small();
  const Range &range = operand.range();
  operand.value.range = {range.hasLo() ? floorDivide(range.lo(), by) : -infinity,
                         range.hasHi() ? floorDivide(range.hi(), by) : infinity};
  return by;
}

/// Bounds `product`, which is a number in `factor` times the non-negative `y`.
void boundByMultiples(Step &step, const LinearExpr &product, const Range &factor,
                      const Operand &y) {
  constexpr Wide largestMultiple = 1 << 12;
  if (factor.hi() < largestMultiple && factor.hi() > -largestMultiple)
    assumeRelation(step, product <= toInteger(factor.hi()) * *y.form);
  if (factor.lo() < largestMultiple && factor.lo() > -largestMultiple)
    assumeRelation(step, product >= toInteger(factor.lo()) * *y.form);
}

void relateToKnown(Step &step, const LinearExpr &product, const Operand &x, const Operand &y) {
  if (y.range().lo() < 0)
    return;
  const auto difference = [&](const Operand &a, Dim b) {
    return boundsOf(step.pass, *step.state.relations, *a.form - Variable(b));
  };
  for (const Product &known : step.state.products)
    for (const auto &[left, right] :
         {std::pair(known.left, known.right), std::pair(known.right, known.left)})
      if (!step.isOver() && difference(y, right).is(0)) {
        const Range apart = difference(x, left);
        // The far end would only restate the bounds, with a large coefficient.
        boundByMultiples(step, product - Variable(known.value),
                         apart.isConstant() || apart.hi() > 0 ? apart : Range::atMost(apart.hi()),
                         y);
      }
  if (x.range().lo() > 0)
    boundByMultiples(step, product, Range::atLeast(x.range().lo()), y);
}

void remember(Step &step, const Operand &a, const Operand &b, const Operand &product,
              std::uint64_t key) {
  constexpr std::size_t mostProducts = 3;
  Names &names = step.pass.names;
  const Product triple{names.ghost(3 * key), names.ghost(3 * key + 1), names.ghost(3 * key + 2)};
  assignDim(step, triple.left, a);
  assignDim(step, triple.right, b);
  assignDim(step, triple.value, product);
  std::vector<Product> &products = step.state.products;
  std::erase(products, triple);
  while (products.size() >= mostProducts) {
    for (const Dim dim : {products.front().left, products.front().right, products.front().value})
      step.state.relations->forget(Variable(dim));
    products.erase(products.begin());
  }
  products.push_back(triple);
}

} // namespace

Operand multiply(Step &step, Operand a, Operand b, std::uint64_t key) {
  if (!a.range().isConstant() && !b.range().isConstant()) {
    tighten(step, a);
    tighten(step, b);
  }
  if (a.range().isConstant() || b.range().isConstant())
    return a.range().isConstant() ? scale(b, a.range().lo()) : scale(a, b.range().lo());
  const Range range = a.range() * b.range();
  if (!a.form || !b.form || !step.relates())
    return Operand::within(range);

  const Wide factor = takeConstantFactor(a) * takeConstantFactor(b);
  const Operand product = fresh(step, a.range() * b.range());
  if (!product.form)
    return Operand::within(range);
  relateToKnown(step, *product.form, a, b);
  relateToKnown(step, *product.form, b, a);
  if (!step.pass.mode.isInLoop || step.keepsProducts)
    remember(step, a, b, product, key);
  Operand result = scale(product, factor);
  result.value.range = range;
  return result;
}

Operand square(Step &step, Operand a, std::uint64_t key) {
  tighten(step, a);
  Operand result = multiply(step, a, a, key);
  result.value.range = meet(result.range(), squares(a.range()));
  if (result.value.isEmpty())
    step.end();
  else if (a.range().lo() < 0)
    assumeAtMost(step, Operand::within(result.range()), result);
  return result;
}

} // namespace numan::fixpoint
