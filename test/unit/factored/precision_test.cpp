// Where a domain's operations are exact or best, factoring changes no result.
#include "support.h"

#include <gtest/gtest.h>

#include <random>

namespace numan {
namespace {

/// The same seed applies the same operations to any value.
class Operations {
public:
  Operations(unsigned seed, bool octagonal) : random_(seed), octagonal_(octagonal) {}

  Factored apply(Factored value, int steps, bool branches = true) {
    for (; steps > 0; --steps) {
      const Variable target = variable();
      const unsigned choice = random_() % (branches ? 8 : 5);
      if (choice == 0) {
        value.assign(target, small());
      } else if (choice <= 2) {
        value.assign(target, form(1));
      } else if (choice == 3) {
        value.assume(form(2) <= 2);
      } else if (choice == 4) {
        value.forget(target);
      } else {
        const Factored other = apply(value, 2, false);
        value = apply(value, 2, false);
        choice == 5 ? value.meet(other) : value.join(other);
      }
    }
    return value;
  }

private:
  Variable variable() { return Variable(random_() % 5); }
  int small() { return static_cast<int>(random_() % 5) - 2; }

  LinearExpr form(int terms) {
    LinearExpr expr = small();
    for (terms += !octagonal_; terms > 0; --terms) {
      const Dim index = variable().index();
      expr.addTerm(index, octagonal_ ? (random_() % 2 ? 1 : -1) : small());
    }
    return expr;
  }

  std::mt19937 random_;
  bool octagonal_;
};

void expectEntailsAllOf(const Factored &value, const Factored &other) {
  for (const Constraint &constraint : other.constraints())
    EXPECT_TRUE(value.entails(constraint)) << constraint;
}

TEST(FactoredPrecision, EqualsTheUnfactoredDomain) {
  for (const std::string domain : {"poly", "oct"}) {
    const auto run = [&](unsigned seed, bool enabled) {
      Factored start(DomainKind::parse(domain), {}, {.enabled = enabled});
      for (Dim index = 0; index < 5; ++index)
        start.assignRange(Variable(index), Interval::closed(0, index % 3));
      return Operations(seed, domain == "oct").apply(start, 6);
    };
    for (unsigned seed = 0; seed < 300 && !HasFailure(); ++seed) {
      SCOPED_TRACE(domain + ", seed " + std::to_string(seed));
      const Factored split = run(seed, true), whole = run(seed, false);
      expectEntailsAllOf(split, whole);
      expectEntailsAllOf(whole, split);
    }
  }
}

} // namespace
} // namespace numan
