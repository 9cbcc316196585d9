// The merge of the verdicts of several passes.
#include "auto/knowledge.h"

#include <gtest/gtest.h>

#include <random>

namespace numan::driver {
namespace {

constexpr auto bounds = fixpoint::CheckKind::Bounds;

/// Sites 0, 1, ... with their statuses; an Unreachable one is left out, as a pass does.
fixpoint::PassResult passWith(const std::vector<fixpoint::Status> &statuses,
                              std::vector<ir::SiteId> survived = {}) {
  fixpoint::PassResult result{.survivedFailures = std::move(survived)};
  for (ir::SiteId site = 0; site < statuses.size(); ++site)
    if (statuses[site] != fixpoint::Status::Unreachable)
      result.checks.push_back({site, bounds, statuses[site], "", {}, fixpoint::Reason()});
  return result;
}

Knowledge knowledgeOf(ir::SiteId sites) {
  std::vector<fixpoint::Check> checks(sites);
  for (ir::SiteId site = 0; site < sites; ++site)
    checks[site].site = site;
  return {checks, std::bitset<fixpoint::checkKindCount>().set()};
}

fixpoint::Status statusAt(const Knowledge &knowledge, ir::SiteId site) {
  return knowledge.checks.at({site, bounds}).status;
}

TEST(Knowledge, NothingIsProvedBeforeAPass) {
  EXPECT_EQ(knowledgeOf(2).openSites(), (std::vector<ir::SiteId>{0, 1}));
}

TEST(Knowledge, ACheckIsProvedExactlyIfSomePassProvedIt) {
  using enum fixpoint::Status;
  constexpr fixpoint::Status choices[] = {Unreachable, Safe, Warning, Warning, Error};
  constexpr ir::SiteId sites = 6;
  for (unsigned seed = 0; seed < 200; ++seed) {
    std::mt19937 random(seed);
    Knowledge knowledge = knowledgeOf(sites);
    std::vector<fixpoint::Status> best(sites, Error);
    for (unsigned pass = 0; pass <= seed % 4; ++pass) {
      std::vector<fixpoint::Status> found(sites);
      for (ir::SiteId site = 0; site < sites; ++site) {
        found[site] = choices[random() % std::size(choices)];
        best[site] = std::min(best[site], found[site]);
      }
      knowledge.learn("pass", {}, passWith(found));
    }
    for (ir::SiteId site = 0; site < sites; ++site)
      ASSERT_EQ(std::min(statusAt(knowledge, site), Warning), std::min(best[site], Warning))
          << seed;
  }
}

TEST(Knowledge, CodeBehindASurvivedFailureIsNotUnreachable) {
  using enum fixpoint::Status;
  const fixpoint::PassResult further = passWith({Error, Warning}, {0}),
                             shorter = passWith({Warning, Unreachable});
  for (const bool isFurtherFirst : {true, false}) {
    Knowledge knowledge = knowledgeOf(2);
    knowledge.learn("first", {}, isFurtherFirst ? further : shorter);
    knowledge.learn("second", {}, isFurtherFirst ? shorter : further);
    EXPECT_EQ(statusAt(knowledge, 1), Warning);
  }
}

TEST(Knowledge, TheAssumptionsOfEveryPassAreKept) {
  Knowledge knowledge = knowledgeOf(1);
  for (const char *name : {"f", "g"}) {
    fixpoint::PassResult result = passWith({fixpoint::Status::Safe});
    result.assumptions.push_back({.name = name});
    knowledge.learn("pass", {}, result);
  }
  EXPECT_EQ(knowledge.assumptions.size(), 2U);
}

} // namespace
} // namespace numan::driver
