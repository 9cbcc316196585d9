// Joins and widenings of states, against the concrete states that went into them.
#include "state/relations.h"

#include <gtest/gtest.h>

#include <random>

namespace numan::fixpoint {
namespace {

constexpr ir::Type int32{ir::Type::Int, true, 32};
constexpr ir::VarId variableCount = 3;

struct Concrete {
  std::array<int, variableCount> variables;
  std::optional<int> cell; ///< In object 0, if that exists.
};

class StateJoin : public testing::TestWithParam<const char *> {
protected:
  StateJoin() { space.useDomain(DomainKind::parse(GetParam()), {.integers = true}, {}); }

  static ir::Program makeProgram() {
    ir::Program program;
    program.variables.resize(variableCount, {.type = int32});
    program.objects.resize(1);
    return program;
  }

  State abstract(const Concrete &concrete) {
    State state = space.emptyState();
    for (ir::VarId id = 0; id < variableCount; ++id) {
      state.variables[id] = Value::constant(concrete.variables[id]);
      state.relations->assume(Variable(id) == concrete.variables[id]);
    }
    if (concrete.cell) {
      state.regions[0].size = Range::constant(4);
      state.regions[0].contents.write(0, 4, Value::constant(*concrete.cell), space.memory());
    }
    return state;
  }

  bool contains(const State &state, const Concrete &concrete) {
    Factored relations = *state.relations;
    for (ir::VarId id = 0; id < variableCount; ++id) {
      if (!storedRange(space, state, id).contains(concrete.variables[id]))
        return false;
      relations.assume(Variable(id) == concrete.variables[id]);
    }
    const Region *region = state.regions.find(0);
    return !relations.isBottom() &&
           (concrete.cell ? region && region->contents.read(Slots::at(0, 4), int32, space.memory())
                                          .range.contains(*concrete.cell)
                          : !region || region->isOptional);
  }

  ir::Program program = makeProgram();
  Space space{program};
};

TEST_P(StateJoin, KeepsEveryStateAndStopsGrowing) {
  constexpr unsigned rounds = 60, mostGrowth = 40;
  for (unsigned seed = 0; seed < 10; ++seed) {
    std::mt19937 random(seed);
    State grown = State::bottom();
    WideningSchedule schedule(seed % 4);
    std::vector<Concrete> seen;
    unsigned growth = 0;
    for (int round = 0; round < static_cast<int>(rounds); ++round) {
      const auto draw = [&] { return static_cast<int>(random() % 5); };
      seen.push_back({{round, 2 * round + draw(), -draw()},
                      draw() ? std::optional(round - draw()) : std::nullopt});
      growth += extend(space, grown, abstract(seen.back()), schedule);
      grown.checkInvariant(space);
      ASSERT_TRUE(covers(space, grown, abstract(seen.back()))) << seed;
    }
    EXPECT_LT(growth, mostGrowth) << seed;
    for (const Concrete &concrete : seen)
      ASSERT_TRUE(contains(grown, concrete)) << seed;
  }
}

TEST_P(StateJoin, KeepsWhatBothHaveInCommon) {
  const State joined = joinAll(space, {abstract({{0, 0, 7}, 1}), abstract({{4, 4, 7}, 1})});
  EXPECT_TRUE(contains(joined, {{4, 4, 7}, 1}));
  EXPECT_FALSE(contains(joined, {{0, 4, 7}, 1}));
  EXPECT_FALSE(contains(joined, {{0, 0, 7}, 2}));
  EXPECT_FALSE(contains(joined, {{0, 0, 7}, std::nullopt}));
}

TEST_P(StateJoin, ABrokenInvariantIsNoticed) {
  State state = abstract({{0, 0, 0}, 1});
  state.variables[0] = Value::constant(Wide(1) << 40);
  EXPECT_THROW(state.checkInvariant(space), std::logic_error);
}

INSTANTIATE_TEST_SUITE_P(Domains, StateJoin, testing::Values("oct", "poly"));

} // namespace
} // namespace numan::fixpoint
