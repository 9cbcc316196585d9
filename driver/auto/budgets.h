// All the budgets of `auto`, by effort. Work is in the engine's steps.
#pragma once

#include "auto/analyze.h"

namespace numan::driver {

/// An amount that grows with the code, so that a large program is not starved.
struct Work {
  std::uint64_t base = 0, perStatement = 0;

  std::uint64_t of(std::uint64_t size) const { return base + perStatement * size; }
};

struct PassBudget {
  std::uint64_t perFunction = 0; ///< Before it loses its relations and paths.
  Work total;
};

struct Unrolling {
  std::uint64_t perLoop = 0;
  unsigned undecidedIterations = 0;
};

struct Budgets {
  // The same at every effort, so that a higher one repeats the passes of a lower one.
  PassBudget ranges{2'000'000, {10'000'000, 400}};
  PassBudget relations{1'000'000, {2'000'000, 1'200}};
  PassBudget modularRanges{1'000'000, {UINT64_MAX / 8, 0}};
  PassBudget modularRelations{2'000'000, {20'000'000, 20'000}};
  /// The vertices of a polyhedron may double with each bounded variable, and a modular pass has
  /// many.
  std::int64_t modularLargeBound = 32;
  std::size_t modularBlockSize = 20;
  std::uint64_t modularOperation = 100'000;
  unsigned modularCoefficientBits = 20;
  Work modularAllBounds{4'000'000, 8'000};
  std::uint64_t mostModularWork = 80'000'000;
  /// As multiples of what the modular ranges cost.
  unsigned leastCostOfLaterPass = 3, leastCostOfRelations = 10;
  unsigned overdraft = 2;          ///< A pass is given up at this multiple of its total.
  std::uint64_t largeSize = 2'500; ///< In statements.
  /// A large program gets no further pass in context after so many that settled less than this part
  /// of the open checks.
  unsigned idlePasses = 2, leastPercentSettled = 1;
  std::uint64_t inlining = 100'000; ///< What a function may cost before its calls are cached.
  std::uint64_t domainOperation = 2'000'000;
  unsigned coefficientBits = 40;
  unsigned unrolledRecursion = 64;
  /// An unrolling pass may spend these multiples of one loop's work: in all, and on inlining.
  unsigned loopsPerPass = 5, loopsPerInlining = 2;
  unsigned pathsByPath = 6, pathsByEntry = 8, pathsByCondition = 16, disjuncts = 16;
  unsigned peeledIterations = 2;

  // For a library. An entry's allowance is divided by the shares.
  std::uint64_t leastEntrySize = 40; ///< Even a function of one line needs a few passes.
  std::uint64_t tightPerStatement = 1'200;
  unsigned contractPassShare = 2, contractSearchShare = 1, passShare = 8, laterWavesShare = 2;
  unsigned inliningShare = 8, unrollingShare = 4; ///< Of a pass.
  unsigned naturalShare = 2, sharedPaths = 3;
  /// Under a proposed contract, where most relations are equalities.
  unsigned blockSizeOfLibrary = 28;
  std::uint64_t mostSharedWork = 30'000'000; ///< Of the modular pass with relations.
  std::uint64_t leastPassOfEntry = 200'000;  ///< No pass over an entry is given up below this.
  std::uint64_t smallEntrySize = 300;
  unsigned pathsOfSmallEntry = 3;

  // By effort.
  Unrolling unrolling;     ///< Of the wave that this effort adds.
  unsigned chosenQuarters; ///< Of `ranges`, for the one pass of a domain that the user named.
  Work library;            ///< For all its entries together.
};

/// Those of the effort, divided as the request asks.
Budgets budgetsAt(unsigned effort, const AnalysisRequest &request);

} // namespace numan::driver
