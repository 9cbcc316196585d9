// What NumericSet promises on every domain: errors that change nothing, dumps, value semantics and
// threads.
#include "api/text.h"
#include "support/set_source.h"
#include "support/variables.h"

#include <gtest/gtest.h>

#include <thread>

namespace numan::test {
namespace {

const Variable missing(3);
using Set = NumericSet;

class Contract : public testing::TestWithParam<DomainSample> {
protected:
  Set randomSet() { return source_.around(random_.point(3, GetParam().integers), random_); }

  template <class Error> void expectRefusal(const std::function<void(Set &)> &call) {
    Set set = randomSet();
    const Set before = set;
    EXPECT_THROW(call(set), Error);
    EXPECT_TRUE(set == before && set.checkInvariant());
  }

  const SetSource source_{GetParam()};
  Random random_{1};
};

TEST_P(Contract, AMissingVariableChangesNothing) {
  const Set wider = source_.universe(4);
  const std::function<void(Set &)> calls[] = {
      [](Set &s) { s.addConstraints({x == 1, missing == 0}); },
      [](Set &s) { s.addCongruence({missing, 0}); },
      [](Set &s) { s.addGenerator(Generator::point(missing)); },
      [](Set &s) { s.refineAll({x == 1, Variable(noDim) <= 0}); },
      [](Set &s) { s.affineImage(missing, x); },
      [](Set &s) { s.affinePreimage(x, missing); },
      [](Set &s) { s.generalizedImage(x, Comparison::Less, missing); },
      [](Set &s) { s.modularPreimage(missing, x, 2); },
      [](Set &s) { s.boundedImage(x, 0, missing); },
      [](Set &s) { s.unconstrain({x, missing}); },
      [](Set &s) { s.removeDimensions({x, missing}); },
      [](Set &s) { s.removeHigherDimensions(4); },
      [](Set &s) { s.mapDimensions({0, 1}); },
      [](Set &s) { s.expandDimension(missing, 1); },
      [](Set &s) { s.foldDimensions({missing}, x); },
      [](Set &s) { s.maximize(missing); },
      [](Set &s) { s.containsPoint({1}); },
      [](Set &s) { s.widen(s, {.thresholds = {missing <= 1}}); },
      [&](Set &s) { s.join(wider); },
      [&](Set &s) { s.joinIfExact(wider); },
      [&](Set &s) { s.covers(wider); },
      [&](Set &s) { s.simplifyInContext(wider); },
  };
  for (const auto &call : calls)
    expectRefusal<DimensionMismatch>(call);
}

TEST_P(Contract, OtherBadArgumentsChangeNothing) {
  expectRefusal<InvalidArgument>([](Set &s) { s.affineImage(x, y, 0); });
  expectRefusal<InvalidArgument>([](Set &s) { s.mapDimensions({0, 0, 1}); });
  expectRefusal<InvalidArgument>([](Set &s) { s.foldDimensions({x, y}, x); });
  expectRefusal<InvalidArgument>([](Set &s) { s.addDimensions(noDim); });
  expectRefusal<InvalidArgument>([](Set &s) { s.collapse(0); });
  expectRefusal<UnknownName>([](Set &s) { s.widen(s, {.name = "none"}); });
  expectRefusal<DomainMismatch>(
      [](Set &s) { s.meet(s.convertedTo(s.kind().name(), {.integers = !s.options().integers})); });
  expectRefusal<DomainMismatch>([](Set &s) { s.concatenate(s.convertedTo("box+box")); });
  if (!source_.can().threeVariables)
    expectRefusal<UnsupportedConstraint>([](Set &s) { s.addConstraints({x == 1, x + y <= z}); });
  if (!source_.can().congruences)
    expectRefusal<UnsupportedConstraint>([](Set &s) { s.addCongruences({{x, 0}, {y, 2}}); });
}

TEST_P(Contract, ASpentBudgetChangesNothing) {
  for (const std::uint64_t budget : {1, 30, 300}) {
    Set set = randomSet();
    const Set original = set;
    const auto unlimited = [&] { return set.convertedTo(GetParam().name, original.options()); };
    try {
      set =
          set.convertedTo(GetParam().name, {.integers = GetParam().integers, .workBudget = budget});
      set.timeElapse(randomSet());
    } catch (const BudgetExceeded &) {
      EXPECT_TRUE(original.covers(unlimited()));
    }
    EXPECT_TRUE(unlimited().covers(original));
  }
}

TEST_P(Contract, AValueMayBeItsOwnOperand) {
  Set set = randomSet();
  const Set before = set;
  set.join(set);
  set.meet(set);
  set.widen(set);
  set.narrow(set);
  EXPECT_TRUE(set.joinIfExact(set) && set.covers(before));
  set.concatenate(set);
  EXPECT_EQ(set.dimension(), 6U);
  set.subtract(set);
  EXPECT_FALSE(set.findPoint());
}

TEST_P(Contract, DumpsRoundTrip) {
  for (int round = 0; round < 4; ++round) {
    Set set = randomSet();
    set.affineImage(x, Integer::powerOfTwo(70) * y + 1);
    const Set loaded = Set::load(set.dump());
    EXPECT_EQ(loaded.kind(), set.kind());
    EXPECT_EQ(loaded, set) << set.dump();
  }
}

TEST_P(Contract, ADamagedDumpIsRefused) {
  const std::string text = randomSet().dump();
  for (int round = 0; round < 20; ++round) {
    const std::size_t place = random_.below(text.size() - 1);
    std::string damaged = text;
    damaged[place] = damaged[place] == '1' ? '2' : '1';
    EXPECT_THROW(Set::load(damaged), DamagedDump) << damaged;
    EXPECT_THROW(Set::load(text.substr(0, place)), DamagedDump) << place;
  }
  EXPECT_THROW(Set::load(text + text), DamagedDump);
  EXPECT_THROW(Set::load(text, {}, 2), DamagedDump);
}

TEST_P(Contract, AnEditedDumpIsRefusedOrWellFormed) {
  const std::string text = randomSet().dump();
  const std::string body = text.substr(0, text.rfind("checksum"));
  for (int round = 0; round < 60; ++round) {
    std::string edited = body;
    const char replacement = "0129- "[random_.below(6)];
    edited[random_.below(edited.size() - 1)] = replacement;
    std::optional<Set> set;
    try {
      set = Set::load(sealDump(edited), {}, 4);
    } catch (const DamagedDump &) {
      continue;
    }
    set->join(Set::load(set->dump()));
    EXPECT_TRUE(set->checkInvariant()) << edited;
  }
}

TEST_P(Contract, ThreadsWorkOnCopies) {
  const Set original = randomSet(), other = randomSet();
  const auto work = [](Set set, const Set &operand, std::string &result) {
    for (int round = 0; round < 3; ++round) {
      set.join(operand);
      set.affineImage(x, x + y);
      result += set.bounds(x - z).toString();
    }
  };
  std::vector<std::string> results(4);
  std::vector<std::thread> threads;
  threads.reserve(results.size());
  for (std::string &result : results)
    threads.emplace_back(work, original, other, std::ref(result));
  for (std::thread &thread : threads)
    thread.join();
  std::string alone;
  work(original, other, alone);
  EXPECT_EQ(results, std::vector(4, alone));
}

INSTANTIATE_TEST_SUITE_P(Domains, Contract, testing::ValuesIn(domainSamples()),
                         [](const auto &info) { return info.param.label(); });

} // namespace
} // namespace numan::test
