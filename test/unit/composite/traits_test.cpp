// A domain that the library has never heard of takes part in products through its traits.
#include "core/registry.h"

#include <gtest/gtest.h>

namespace numan {

DomainPtr makeGrid(const SetupPtr &setup, Dim dimension);
DomainPtr makeReducedProduct(const SetupPtr &setup, Dim dimension);

namespace {

/// The bounds of an odd x <= 10, in the product of a box with grids under another name.
Interval boundsOfOdd(std::initializer_list<Trait> traits) {
  const DomainKind strides = customKind("strides", makeGrid, {}, {}, traits);
  const DomainKind product =
      customKind("box+strides", makeReducedProduct, {}, {DomainKind::parse("box"), strides});
  const DomainPtr value = makeUniverse(makeSetup(product, {.integers = true}), 1);
  value->assumeCongruence(Congruence(Variable(0) - 1, 2));
  value->assume(Variable(0) <= 10);
  return value->range(0);
}

TEST(Traits, ANewDomainWithCongruencesRoundsBounds) {
  EXPECT_FALSE(boundsOfOdd({Trait::Congruences, Trait::NoInequalities}).contains(Rational(10)));
  EXPECT_TRUE(boundsOfOdd({}).contains(Rational(10)));
}

TEST(Traits, CombinationsInheritThem) {
  const auto has = [](const char *name, Trait trait) {
    return hasTrait(DomainKind::parse(name), trait);
  };
  for (const char *name : {"grid", "poly+grid", "powerset(grid+box)", "direct(box,grid)"})
    EXPECT_TRUE(has(name, Trait::Congruences)) << name;
  for (const char *name : {"poly", "powerset(box)", "oct+par"})
    EXPECT_FALSE(has(name, Trait::Congruences)) << name;
  for (const char *name : {"grid", "powerset(grid)", "grid+grid"})
    EXPECT_TRUE(has(name, Trait::NoInequalities)) << name;
  for (const char *name : {"box", "box+grid"})
    EXPECT_FALSE(has(name, Trait::NoInequalities)) << name;
  for (const char *name : {"par", "par-box", "par+grid+box"})
    EXPECT_TRUE(has(name, Trait::ChoosesDirections)) << name;
  for (const char *name : {"poly", "grid+par", "powerset(par)"})
    EXPECT_FALSE(has(name, Trait::ChoosesDirections)) << name;
}

} // namespace
} // namespace numan
