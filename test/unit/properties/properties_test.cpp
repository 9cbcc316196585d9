// What every domain must do, judged against concrete states. A new registry entry inherits it.
#include "witnessed.h"

#include "core/covering.h"
#include "core/derived.h"
#include "core/dump.h"

namespace numan::test {
namespace {

/// Over the integers, a domain need not see every inclusion.
bool hasAllOf(const Domain &value, const Domain &other) {
  const Domain *const parts[] = {&value};
  return value.includes(other) || (value.overIntegers() && !findUncoveredPoint(other, parts));
}

TEST_P(Property, StepsKeepConcreteStates) {
  forSeeds(60, [&](Random &random, Dim dimension) {
    Witnessed w = Witnessed::make(setup_, dimension, random);
    ASSERT_TRUE(w.holds());
    // Checking fills caches, so every other run goes on without.
    const bool checksEachStep = random.oneIn(2);
    for (int steps = 0; steps < 8; ++steps) {
      w.step(random);
      ASSERT_TRUE(checksEachStep || steps == 7 ? w.holds() : testing::AssertionSuccess());
    }
  });
}

TEST_P(Property, HugeNumbersStayExact) {
  forSeeds(16, [&](Random &random, Dim dimension) {
    const Integer scale = Integer::powerOfTwo(random.oneIn(3) ? 100 : random.between(58, 63)) - 1;
    Witnessed w = Witnessed::make(setup_, dimension, random, scale);
    for (int steps = 0; steps < 5; ++steps) {
      w.step(random);
      ASSERT_TRUE(w.holds());
    }
  });
}

TEST_P(Property, QueriesAgreeWithConcreteStates) {
  forSeeds(40, [&](Random &random, Dim dimension) {
    const Witnessed w = Witnessed::evolved(setup_, dimension, random);
    const LinearExpr expr = random.expr(dimension);
    const Constraint constraint = random.constraintAround(w.states.back());
    const Congruence congruence = random.congruenceAround(w.states.back());
    SCOPED_TRACE(w.history + "query " + expr.toString());
    const std::optional<Frequency> frequency = w.value->frequency(expr);
    for (const Coordinates &state : w.states) {
      const Rational value = expr.evaluate(state);
      ASSERT_TRUE(w.value->bounds(expr).contains(value));
      ASSERT_TRUE(!w.value->entails(constraint) || constraint.holdsAt(state));
      ASSERT_TRUE(!w.value->entailsCongruence(congruence) || congruence.holdsAt(state));
      ASSERT_TRUE(!frequency || value == frequency->residue ||
                  ((value - frequency->residue) / frequency->modulus).isInteger());
      for (Dim variable = 0; variable < dimension; ++variable)
        ASSERT_TRUE(w.value->range(variable).contains(state[variable]));
      for (const Constraint &each : w.value->minimizedConstraints())
        ASSERT_TRUE(each.holdsAt(state)) << each;
    }
    ASSERT_FALSE(w.value->entails(Constraint::atMost(expr, expr.evaluate(w.states[0]), true)));
  });
}

TEST_P(Property, InclusionIsReflexiveAndSound) {
  forSeeds(30, [&](Random &random, Dim dimension) {
    const Witnessed a = Witnessed::evolved(setup_, dimension, random);
    Witnessed b{a.value->clone(), a.states, a.history + "-- cloned\n"};
    ASSERT_TRUE(a.value->equals(*b.value)) << a.history;
    b.step(random);
    ASSERT_TRUE(a.holds()) << "a clone shares state";
    const Domain *const parts[] = {a.value.get()};
    ASSERT_FALSE(a.value->includes(*b.value) && findUncoveredPoint(*b.value, parts)) << b.history;
    const DomainPtr joined = a.value->clone();
    joined->join(*b.value);
    ASSERT_TRUE(hasAllOf(*joined, *a.value) && hasAllOf(*joined, *b.value)) << b.history;
  });
}

TEST_P(Property, EmptyAndUniverseAreTheExtremes) {
  forSeeds(8, [&](Random &random, Dim dimension) {
    const DomainPtr top = makeUniverse(setup_, dimension), bottom = makeEmpty(setup_, dimension);
    const DomainPtr value = Witnessed::evolved(setup_, dimension, random).value;
    ASSERT_TRUE(top->isUniverse() && !top->isEmpty() && top->includes(*value));
    ASSERT_TRUE(bottom->isEmpty() && !bottom->isUniverse() && value->includes(*bottom));
    ASSERT_FALSE(bottom->includes(*value));
    ASSERT_TRUE(bottom->bounds(random.expr(dimension)).isEmpty());
    ASSERT_EQ(bottom->constraints().size(), 1U);
    ASSERT_TRUE(bottom->constraints().front().isContradiction());
    const DomainPtr copy = bottom->clone();
    copy->addDimensions(1);
    copy->assign(dimension, 1, 1);
    copy->forget(dimension);
    copy->removeDimensions({&dimension, 1});
    ASSERT_TRUE(copy->isEmpty());
    copy->join(*value);
    copy->join(*bottom);
    ASSERT_TRUE(copy->equals(*value));
    copy->meet(*bottom);
    ASSERT_TRUE(copy->isEmpty());
    copy->widen(*value, {});
    ASSERT_TRUE(copy->includes(*value));
    top->assume(Constraint::contradiction());
    ASSERT_TRUE(top->isEmpty());
  });
}

TEST_P(Property, DimensionsMoveWithTheirStates) {
  forSeeds(16, [&](Random &random, Dim dimension) {
    Witnessed w = Witnessed::evolved(setup_, dimension, random);
    const Witnessed tail = Witnessed::make(setup_, random.below(3), random);
    w.history += "concatenate " + describe(*tail.value) + "\n";
    w.value->concatenate(*tail.value);
    w.value->addDimensions(1);
    for (Coordinates &state : w.states) {
      state.insert(state.end(), tail.states[0].begin(), tail.states[0].end());
      state.emplace_back(random.between(-99, 99));
    }
    ASSERT_EQ(w.value->dimension(), w.states[0].size());
    ASSERT_TRUE(w.holds());
    const Dim removed = random.below(w.value->dimension());
    w.value->removeDimensions({&removed, 1});
    for (Coordinates &state : w.states)
      state.erase(state.begin() + static_cast<std::ptrdiff_t>(removed));
    ASSERT_TRUE(w.holds()) << "without x" << removed;
  });
}

TEST_P(Property, IndependentBlocksMixFreely) {
  forSeeds(16, [&](Random &random, Dim dimension) {
    Witnessed w = Witnessed::evolved(setup_, dimension, random);
    Coordinates mixed(dimension);
    Dim seen = 0;
    for (const std::vector<Dim> &block : w.value->independentBlocks()) {
      const Coordinates &source = w.states[random.below(w.states.size())];
      for (const Dim variable : block)
        mixed[variable] = source[variable];
      seen += block.size();
    }
    ASSERT_EQ(seen, dimension);
    w.states = {mixed};
    ASSERT_TRUE(w.holds());
  });
}

TEST_P(Property, WideningStabilises) {
  forSeeds(12, [&](Random &random, Dim dimension) {
    for (const std::string &name : setup_->kind.widenings()) {
      // On shapes, CC76 is an extrapolation, which promises no convergence.
      if (dimension == 0 || (name == "cc76" && setup_->kind.name() != "box"))
        continue;
      const Witnessed start = Witnessed::make(setup_, dimension, random);
      const Constraint guard[] = {random.constraintAround(start.states[0])};
      const LinearExpr updates[] = {random.expr(dimension), random.expr(dimension)};
      int rounds = 0;
      for (const DomainPtr &head = start.value;; ++rounds) {
        ASSERT_LT(rounds, 60) << name << " from\n" << start.history << describe(*head);
        const DomainPtr next = head->clone();
        next->assume(guard[0]);
        next->assign(0, updates[0], 1);
        next->assign(dimension - 1, updates[1], 1);
        if (head->includes(*next))
          break;
        head->widen(*next, {.name = name, .thresholds = guard});
      }
    }
  });
}

TEST_P(Property, ExactJoinIsTheUnionOrHasAWitness) {
  forSeeds(24, [&](Random &random, Dim dimension) {
    const Witnessed a = Witnessed::make(setup_, dimension, random);
    const DomainPtr b = a.value->clone();
    const Constraint cut = random.constraintAround(a.states[0]).inequalities().front();
    a.value->assume(cut);
    b->assume(cut.expr() >= random.between(-1, 2));
    SCOPED_TRACE(describe(*a.value) + " with " + describe(*b));
    const DomainPtr result = a.value->clone();
    Coordinates witness;
    if (result->joinIfExact(*b, &witness)) {
      const Domain *const operands[] = {a.value.get(), b.get()}, *const joined[] = {result.get()};
      ASSERT_FALSE(findUncoveredPoint(*result, operands));
      ASSERT_FALSE(findUncoveredPoint(*a.value, joined) || findUncoveredPoint(*b, joined));
      return;
    }
    ASSERT_TRUE(result->equals(*a.value));
    result->join(*b);
    ASSERT_EQ(witness.size(), dimension);
    ASSERT_TRUE(result->containsPoint(witness));
    ASSERT_FALSE(a.value->containsPoint(witness) || b->containsPoint(witness));
  });
}

TEST_P(Property, DumpAndLoadRoundTrip) {
  forSeeds(24, [&](Random &random, Dim dimension) {
    Witnessed w = Witnessed::evolved(setup_, dimension, random);
    if (random.oneIn(8))
      w.value->setEmpty();
    DumpWriter out;
    w.value->dump(out);
    DumpReader in(out.text());
    const DomainPtr loaded = makeUniverse(setup_, dimension);
    loaded->load(in);
    in.expectEnd();
    ASSERT_TRUE(loaded->checkInvariant());
    ASSERT_TRUE(hasAllOf(*loaded, *w.value) && hasAllOf(*w.value, *loaded))
        << w.history << out.text() << describe(*loaded);
    ASSERT_GT(loaded->memorySize(), 0U);
  });
}

INSTANTIATE_TEST_SUITE_P(Domains, Property, testing::ValuesIn(domainSamples()),
                         [](const auto &info) { return info.param.label(); });
INSTANTIATE_TEST_SUITE_P(FactoredDomains, Property, testing::ValuesIn(factoredSamples()),
                         [](const auto &info) { return info.param.label(); });

} // namespace
} // namespace numan::test
