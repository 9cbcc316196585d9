// The engine's interface: one pass analyses a program from one entry function in one way. Every
// pass is sound by itself, so a strategy may run several and keep the best verdict of each.
#pragma once

#include "numan/domain_kind.h"
#include "numan/fixpoint/results.h"

#include <atomic>
#include <bitset>
#include <memory>

namespace numan::fixpoint {

/// What keeps states apart at a loop head.
enum class Partition : std::uint8_t {
  None,
  ByEntry,     ///< The state that they entered the loop in.
  ByPath,      ///< The way they took through the loop's body.
  ByCondition, ///< The outcomes of the conditions that the function tests.
};

/// Work is counted in steps of roughly one expression node, so results do not depend on the
/// machine.
struct PassOptions {
  /// The relational domain, on top of the ranges that every pass keeps.
  std::optional<DomainKind> domain;
  DomainOptions domainOptions;
  /// If set, relations are kept only on what these sites depend on.
  std::optional<std::vector<ir::SiteId>> slice;
  /// The most variables in one block of relations.
  std::size_t maxBlockSize = 16;
  /// Constant bounds from this size on are kept beside the relations, which makes those far
  /// cheaper.
  std::optional<std::int64_t> largeBound;
  bool factors = true; ///< Whether relations are kept in blocks at all.
  /// If not, numbers are unbounded and live in the relations alone, which are then never dropped.
  bool keepsRanges = true;

  /// Whether each function is analysed once for all its callers, over memory that they share.
  bool isModular = false;

  unsigned wideningDelay = 1;
  unsigned narrowingDelay = 1;
  /// If not 0, a descent ends with up to this many rounds of the domain's narrowing. Only for
  /// states without ghosts, for which two of them may have chosen different numbers.
  unsigned domainNarrowings = 0;
  bool thresholds = true;
  /// Whether the number of a loop's rounds bounds the variables that it steps.
  bool gauges = false;
  /// Also try, as thresholds, the function's conditions and the differences that hold on entry.
  bool guessesThresholds = false;

  /// Whether to relate how far each uninitialised buffer has been written.
  bool tracksFilling = false;

  unsigned maxPaths = 1; ///< The most states kept apart at a point.
  Partition partition = Partition::None;
  unsigned partitionTests = 4; ///< The most conditions that divide one loop head.
  unsigned peeledIterations = 0;
  std::uint64_t unrollWork = 0; ///< What unrolling may spend on one loop.
  /// How often to unroll a loop that may or may not end each time.
  unsigned undecidedIterations = 0;

  /// What a function may cost before its further calls go through the cache.
  std::uint64_t inlineWork = 100'000;
  unsigned recursionDepth = 1; ///< Recursive calls nested deeper share one context.
  /// What a function may cost by itself before it loses its relations and paths.
  std::uint64_t functionWork = 20'000'000;
  /// Past this, the rest of the pass is as cheap as it can be.
  std::uint64_t totalWork = 100'000'000;
  /// Past this, the pass is given up.
  std::uint64_t mostWork = UINT64_MAX;

  /// The kinds of check worth effort.
  std::bitset<checkKindCount> checks;
  bool wantsInvariants = false;
  /// Whether invariants state the strides that the ranges keep, whatever the domain.
  bool reportsStrides = false;
  /// Either interrupts the pass once it is set.
  const std::atomic<bool> *stop = nullptr, *cancel = nullptr;
};

/// Sets the options that a counter automaton needs, once they have their domain.
void adaptToAutomaton(PassOptions &options);

struct PassResult {
  /// Those that were reached, sorted by site and kind.
  std::vector<Check> checks;
  std::vector<Invariant> invariants; ///< Of the points that were reached, sorted.
  std::vector<Assumption> assumptions;
  std::vector<Fallback> fallbacks;
  /// The sites whose check always failed, and past which the pass went on. Sorted.
  std::vector<ir::SiteId> survivedFailures;
  std::uint64_t work = 0;
  bool gaveUpUnrolling = false; ///< Whether more unrollWork could change the result.
  bool wasHurried = false;
  bool wasInterrupted = false, wasGivenUp = false; ///< If either, the result says nothing.
  std::vector<TypeInvariant> typeInvariants;
};

/// The functions that the callers of a program without `main` can run, sorted: the exported ones,
/// and those whose address they can get.
std::vector<ir::FunctionId> libraryEntries(const ir::Program &program);

class Library;
class ProgramIndex;

/// Threads may share one.
class Analyzer {
public:
  explicit Analyzer(const ir::Program &program);
  ~Analyzer();

  PassResult run(ir::FunctionId entry, const PassOptions &options) const;

  /// Every check of the program, as Unreachable.
  std::vector<Check> allChecks() const;
  /// The functions that can run from the entry, sorted.
  std::vector<ir::FunctionId> functionsFrom(ir::FunctionId entry) const;
  /// The number of statements and blocks in them.
  std::uint64_t sizeOf(const std::vector<ir::FunctionId> &functions) const;
  /// The quantities of a point, with no facts on them.
  Facts quantitiesOf(ir::PointId point) const;
  const ProgramIndex &index() const { return *index_; }
  const Library &library() const { return *library_; }

private:
  std::unique_ptr<ProgramIndex> index_;
  std::unique_ptr<Library> library_;
};

} // namespace numan::fixpoint
